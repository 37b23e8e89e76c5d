// "Did you mean", for commands, flags, values and columns.
import { quote } from "../base/errors.js";

const LONGEST_COMPARED = 200;

/** How many letters must be added, dropped, changed or swapped with a neighbour. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]), swap);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

const plain = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, "");

/**
 * The likeliest meaning of `typed`: a name within one slip in three letters, or else the only one that it starts or
 * ends.
 */
export function closest(typed: string, names: readonly string[]): string | undefined {
  const wanted = plain(typed);
  if (wanted.length > LONGEST_COMPARED) return undefined;
  let best: string | undefined;
  let limit = Math.min(Math.floor(wanted.length / 3), 3);
  for (const name of names) {
    if (Math.abs(plain(name).length - wanted.length) > limit) continue;
    const distance = editDistance(wanted, plain(name));
    if (distance <= limit) [best, limit] = [name, distance - 1];
  }
  const longer = names.filter((name) => plain(name).startsWith(wanted) || plain(name).endsWith(wanted));
  return best ?? (wanted.length >= 3 && longer.length === 1 ? longer[0] : undefined);
}

/** The words " (did you mean …?)", to follow the mistake in a message; empty when no name is close. */
export function didYouMean(typed: string, names: readonly string[], show = quote): string {
  const meant = closest(typed, names);
  return meant === undefined ? "" : ` (did you mean ${show(meant)}?)`;
}
