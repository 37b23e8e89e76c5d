// Brings some rows of a column, from a window or from a table, into the form that the kernel groups.
import { hasBit, setBit } from "../base/bitmap.js";
import { quote } from "../base/errors.js";
import * as abi from "../base/groups-abi.js";
import { encodeUtf8 } from "../base/utf8.js";
import { byteView } from "../column/stores.js";
import { fitsRange, type NumberArray, type Slots, TYPES } from "../values/types.js";
import { isSpelledOut, type Typed } from "./part.js";
import type { Space } from "./space.js";
import type { KeyPlan } from "./spec.js";

/** A double holds the powers of ten up to this one. */
const LARGEST_EXACT_SCALE = 22;

/** Some rows of a column. The value of a failed or missing cell is arbitrary. */
export interface Run extends Typed {
  readonly rows: number;
  /** For strings, where each ends. */
  readonly values: NumberArray | readonly bigint[];
  /** For strings: their bytes, the first of which has the offset `start`. */
  readonly text?: { readonly bytes: Uint8Array; readonly start: number } | undefined;
  readonly entries?: readonly string[] | undefined;
  /** Absent when all rows have a value. A failed cell may have both bits. */
  readonly gaps: { readonly failed: Uint8Array; readonly missing: Uint8Array } | undefined;
}

const hasValue = ({ gaps }: Run, row: number): boolean =>
  gaps === undefined || !(hasBit(gaps.failed, row) || hasBit(gaps.missing, row));

/** By dictionary and code. A dictionary only grows. */
const encodedEntries = new WeakMap<readonly string[], Uint8Array[]>();

/** The run as strings: a category's entries, or the digits of long integers. */
function spelledOut(run: Run): Run {
  const { rows, entries } = run;
  const values = run.values as Slots;
  const known = (entries && encodedEntries.get(entries)) ?? [];
  if (entries !== undefined) encodedEntries.set(entries, known);
  const ends = new Int32Array(rows);
  let bytes = new Uint8Array(16 * rows);
  for (let row = 0, end = 0; row < rows; ends[row++] = end) {
    if (!hasValue(run, row)) continue;
    const code = values[row] as number;
    if (entries !== undefined) known[code] ??= encodeUtf8(entries[code]);
    const cell = entries === undefined ? encodeUtf8(String(values[row])) : known[code];
    if (end + cell.length > bytes.length) {
      const longer = new Uint8Array(2 * (end + cell.length));
      longer.set(bytes);
      bytes = longer;
    }
    for (let at = 0; at < cell.length; at++) bytes[end++] = cell[at];
  }
  return { ...run, values: ends, text: { bytes: bytes.subarray(0, ends[rows - 1]), start: 0 } };
}

/** Copies a run into the regions called `name`, and describes it at `address`. */
function stage(space: Space, name: string, address: number, { type, rows, values, text, gaps }: Run): void {
  const { kind, range } = TYPES[type];
  const slots = values as NumberArray;
  const at = space.room(name, 8 * rows);
  space.kernel.bytes.set(byteView(slots), text === undefined ? at : at + 4);
  if (text !== undefined) {
    space.set(at, text.start);
    space.set(address + abi.RUN_TEXT, space.put(`${name} text`, text.bytes) - text.start);
  } else if (slots.BYTES_PER_ELEMENT < 8)
    space.call.widenRun(at, rows, slots.BYTES_PER_ELEMENT, range?.[0] !== 0n, kind === "float");
  space.set(address + abi.RUN_KIND, text ? abi.KIND_TEXT : kind === "float" ? abi.KIND_FLOAT : abi.KIND_INTEGER);
  space.set(address + abi.RUN_VALUES, at);
  space.set(address + abi.RUN_FAILED, gaps ? space.put(`${name} failed`, gaps.failed) : 0);
  space.set(address + abi.RUN_MISSING, gaps ? space.put(`${name} missing`, gaps.missing) : 0);
}

/** The length of a key's buckets in the unit of its column; 0 for none. */
function stepOf({ name, every }: KeyPlan, run: Run): bigint {
  if (every === undefined) return 0n;
  if (run.type !== "timestamp") throw new TypeError(`every needs timestamps, but column ${quote(name)} is ${run.type}`);
  const unit = 10n ** BigInt(9 - run.scale);
  if (every % unit !== 0n && unit % every !== 0n)
    throw new RangeError(`every is not a whole number of the unit of column ${quote(name)}; set a finer unit`);
  return every / unit;
}

/** Returns the most bytes that the run's cells can take in keys. */
export function stageKey(space: Space, name: string, address: number, key: KeyPlan, run: Run): number {
  const step = stepOf(key, run);
  const staged = isSpelledOut(run.type) && run.text === undefined ? spelledOut(run) : run;
  stage(space, name, address, staged);
  space.set(address + abi.RUN_STEP, Number(BigInt.asIntN(32, step)));
  space.set(address + abi.RUN_STEP + 4, Number(step >> 32n));
  return staged.text === undefined ? 9 * run.rows : staged.text.bytes.length + run.rows;
}

/** Returns the rows and values that the kernel cannot hold, and is told are missing. */
export function stageMeasure(space: Space, name: string, address: number, run: Run): [number, bigint][] {
  const large: [number, bigint][] = [];
  const { rows, gaps, scale } = run;
  if (run.type !== "uint64" && !Array.isArray(run.values) && scale <= LARGEST_EXACT_SCALE) {
    stage(space, name, address, run);
    return large;
  }
  const values = new BigInt64Array(rows);
  const missing = gaps?.missing.slice() ?? new Uint8Array((rows + 7) >> 3);
  for (let row = 0; row < rows; row++) {
    if (!hasValue(run, row)) continue;
    const value = run.values[row] as bigint;
    values[row] = value;
    if (fitsRange(value, "int64") && scale <= LARGEST_EXACT_SCALE) continue;
    large.push([row, value]);
    setBit(missing, row);
  }
  const failed = gaps?.failed ?? new Uint8Array(missing.length);
  stage(space, name, address, { ...run, values, gaps: { failed, missing } });
  return large;
}
