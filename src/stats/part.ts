// Groups as plain data, in the kernel's layout, and how to read them.

import * as abi from "../base/groups-abi.js";
import { decodeUtf8 } from "../base/utf8.js";
import { type ColumnType, TYPES } from "../values/types.js";
import { addSum, type ExactSum, emptySum } from "./exact-sum.js";

export interface Typed {
  readonly type: ColumnType;
  readonly scale: number;
}

export interface Types {
  readonly keys: readonly Typed[];
  readonly measures: readonly Typed[];
}

/** Some values of a group: numbers for floats, and otherwise the stored integers. */
export interface Totals {
  count: number;
  min: number | bigint | undefined;
  max: number | bigint | undefined;
  readonly sum: ExactSum;
}

export interface GroupsPart {
  readonly types: Types;
  readonly count: number;
  readonly entries: Uint8Array;
  readonly keys: Uint8Array;
  /** By measure. Empty without percentiles. */
  readonly buckets: readonly Uint8Array[];
  /** By measure and group, what the kernel's figures cannot hold. They have the values counted here as missing. */
  readonly spills: readonly Map<number, Totals>[];
}

export const FAILED_CELL = Symbol();
/** A value as a column stores it, but for a category its entry; `null` is missing. */
export type Stored = number | bigint | string | null | typeof FAILED_CELL;

export const noTotals = (): Totals => ({ count: 0, min: undefined, max: undefined, sum: emptySum() });

export function addTotals(totals: Totals, { count, min, max, sum }: Totals): void {
  totals.count += count;
  addSum(totals.sum, sum);
  if (typeof min === "number") {
    totals.min = Math.min(Number(totals.min ?? min), min);
    totals.max = Math.max(Number(totals.max ?? max), Number(max));
  } else if (min !== undefined && max !== undefined) {
    if (totals.min === undefined || min < totals.min) totals.min = min;
    if (totals.max === undefined || max > totals.max) totals.max = max;
  }
}

/** Whether a key of this type is kept as text. */
export const isSpelledOut = (type: ColumnType): boolean => type === "category" || TYPES[type].array === undefined;

export const strideOf = (measures: number): number => abi.GROUP_FIGURES + measures * abi.FIGURES_BYTES;

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

const ordered = new DataView(new ArrayBuffer(8));

export class GroupsReader {
  private readonly view: DataView;
  private readonly stride: number;

  constructor(private readonly part: GroupsPart) {
    this.view = viewOf(part.entries);
    this.stride = strideOf(part.types.measures.length);
  }

  private countAt(at: number): number {
    return this.view.getUint32(at, true) + this.view.getUint32(at + 4, true) * 2 ** 32;
  }

  private extremeAt(at: number): number {
    const high = this.view.getInt32(at + 4, true);
    ordered.setInt32(0, high ^ ((high >> 31) >>> 1));
    ordered.setInt32(4, this.view.getInt32(at, true) ^ (high >> 31));
    return ordered.getFloat64(0);
  }

  figuresAt(group: number, measure: number): number {
    return group * this.stride + strideOf(measure);
  }

  rows(group: number): number {
    return this.countAt(group * this.stride + abi.GROUP_ROWS);
  }

  errors(group: number, measure: number): number {
    return this.countAt(this.figuresAt(group, measure) + abi.FIGURE_ERRORS);
  }

  totals(group: number, measure: number): Totals {
    const { view, part } = this;
    const at = this.figuresAt(group, measure);
    const totals = noTotals();
    totals.count = this.rows(group) - this.errors(group, measure) - this.countAt(at + abi.FIGURE_MISSING);
    if (totals.count > 0 && TYPES[part.types.measures[measure].type].kind === "float") {
      // A NaN lies at one end, and spreads to both.
      const [min, max] = [this.extremeAt(at + abi.FIGURE_MIN), this.extremeAt(at + abi.FIGURE_MAX)];
      totals.min = Math.min(min, max);
      totals.max = Math.max(min, max);
      totals.sum.levels.push(view.getFloat64(at + abi.FIGURE_SUM, true), view.getFloat64(at + abi.FIGURE_CARRY, true));
    } else if (totals.count > 0) {
      totals.min = view.getBigInt64(at + abi.FIGURE_MIN, true);
      totals.max = view.getBigInt64(at + abi.FIGURE_MAX, true);
      totals.sum.whole =
        (view.getBigInt64(at + abi.FIGURE_CARRY, true) << 64n) + view.getBigUint64(at + abi.FIGURE_SUM, true);
    }
    const spill = part.spills[measure].get(group);
    if (spill !== undefined) addTotals(totals, spill);
    return totals;
  }

  /** By key and group. A number is a bigint unless it is a float. */
  keyCells(): Stored[][] {
    const { keys, types, count } = this.part;
    const numbers = viewOf(keys);
    const columns = types.keys.map((): Stored[] => []);
    for (let group = 0; group < count; group++) {
      let at = this.view.getUint32(group * this.stride + abi.GROUP_KEY_START, true);
      const end = at + this.view.getUint32(group * this.stride + abi.GROUP_KEY_LENGTH, true);
      for (let key = 0; key < columns.length; key++) {
        const { type } = types.keys[key];
        const { kind } = TYPES[type];
        const mark = at < end ? keys[at] : abi.KEY_TEXT_END;
        const start = at;
        if (mark >= abi.KEY_FAILED) columns[key].push(mark === abi.KEY_FAILED ? FAILED_CELL : null);
        else if (mark === abi.KEY_NUMBER) {
          const read = kind === "float" ? "getFloat64" : type === "uint64" ? "getBigUint64" : "getBigInt64";
          columns[key].push(numbers[read](at + 1, true));
          at += 8;
        } else {
          while (at < end && keys[at] !== abi.KEY_TEXT_END) at++;
          const text = decodeUtf8(keys, start, at);
          columns[key].push(kind === "text" ? text : BigInt(text));
        }
        at++;
      }
    }
    return columns;
  }
}
