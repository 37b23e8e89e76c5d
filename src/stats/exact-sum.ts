// A sum that rounds only when it is read, and so is the same in any order. It is plain data.

export interface ExactSum {
  /** The integers, and the doubles that are large enough to overflow. */
  whole: bigint;
  /** Running sums of doubles. Each takes what the one before has rounded away. */
  readonly levels: number[];
  /** The sum of the NaNs and infinities. */
  beyond: number;
}

const HUGE = 2 ** 960;
/** Every double is a multiple of two to the minus this. */
const FINEST = 1074;

export function emptySum(): ExactSum {
  return { whole: 0n, levels: [], beyond: 0 };
}

export function addFloat(sum: ExactSum, value: number): void {
  if (Math.abs(value) < HUGE) {
    const { levels } = sum;
    for (let level = 0, left = value; left !== 0; level++) {
      const before = level < levels.length ? levels[level] : 0;
      const after = before + left;
      const added = after - before;
      levels[level] = after;
      left = before - (after - added) + (left - added);
    }
  } else if (Number.isFinite(value)) sum.whole += BigInt(value);
  else sum.beyond += value;
}

export function addSum(sum: ExactSum, { whole, levels, beyond }: ExactSum): void {
  sum.whole += whole;
  sum.beyond += beyond;
  for (const level of levels) addFloat(sum, level);
}

function inFinestUnits(value: number): bigint {
  let [scaled, shift] = [value, FINEST];
  for (; !Number.isInteger(scaled); shift -= 6) scaled *= 2 ** 6;
  return BigInt(scaled) << BigInt(shift);
}

/** The nearest double. */
export function roundedSum({ whole, levels, beyond }: ExactSum): number {
  if (beyond !== 0) return beyond;
  const units = levels.reduce((total, level) => total + inFinestUnits(level), whole << BigInt(FINEST));
  const dropped = BigInt(Math.max(units.toString(16).length * 4 - 72, 0));
  const kept = units >> dropped;
  // A last bit that stands for all dropped ones keeps a near tie from looking like a tie.
  return Number(kept << dropped === units ? kept : kept | 1n) * 2 ** (Number(dropped) - FINEST);
}
