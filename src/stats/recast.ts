// Casts groups to wider types. It is slow, and happens only when a column widens.

import * as abi from "../base/groups-abi.js";
import { encodeUtf8 } from "../base/utf8.js";
import { sameType } from "../decode/column-state.js";
import { cellOf } from "../values/grammar/token.js";
import { TYPES } from "../values/types.js";
import { emptySum } from "./exact-sum.js";
import {
  FAILED_CELL,
  type GroupsPart,
  GroupsReader,
  isSpelledOut,
  type Stored,
  strideOf,
  type Totals,
  type Typed,
  type Types,
  viewOf,
} from "./part.js";

const allSame = (a: readonly Typed[], b: readonly Typed[]): boolean => a.every((each, at) => sameType(each, b[at]));

export const sameTypes = (a: Types, b: Types): boolean => allSame(a.keys, b.keys) && allSame(a.measures, b.measures);

function castNumber(value: number | bigint, from: Typed, to: Typed): number | bigint {
  if (TYPES[to.type].kind === "float") return from.scale === 0 ? Number(value) : Number(`${value}e-${from.scale}`);
  return BigInt(value) * 10n ** BigInt(to.scale - from.scale);
}

/** The bytes that the kernel writes for the cell in its new type. */
function keyBytes(cell: Stored, from: Typed, to: Typed, isLast: boolean): Iterable<number> {
  if (cell === null || cell === FAILED_CELL) return [cell === null ? abi.KEY_MISSING : abi.KEY_FAILED];
  let value = cell;
  if (typeof value !== "string") {
    const { big, text } = TYPES[from.type];
    if (TYPES[to.type].kind !== "text") value = castNumber(value, from, to);
    else value = text(cellOf(big ? value : Number(value), from.type, from.scale), from.scale);
  }
  if (isSpelledOut(to.type)) return [...encodeUtf8(String(value)), ...(isLast ? [] : [abi.KEY_TEXT_END])];
  const bytes = new Uint8Array(9).fill(abi.KEY_NUMBER);
  if (typeof value === "number") viewOf(bytes).setFloat64(1, value, true);
  else viewOf(bytes).setBigInt64(1, value as bigint, true);
  return bytes;
}

function recastKeys(part: GroupsPart, types: readonly Typed[]): Uint8Array {
  const columns = new GroupsReader(part).keyCells();
  const entries = viewOf(part.entries);
  const stride = strideOf(part.types.measures.length);
  const keys: number[] = [];
  for (let group = 0; group < part.count; group++) {
    const start = keys.length;
    for (const [key, to] of types.entries())
      for (const byte of keyBytes(columns[key][group], part.types.keys[key], to, key === types.length - 1))
        keys.push(byte);
    entries.setUint32(group * stride + abi.GROUP_KEY_START, start, true);
    entries.setUint32(group * stride + abi.GROUP_KEY_LENGTH, keys.length - start, true);
  }
  return new Uint8Array(keys);
}

/** Moves the values of a measure from the kernel's figures to its spills. */
function recastMeasure(part: GroupsPart, measure: number, to: Typed): void {
  const from = part.types.measures[measure];
  const isFloat = TYPES[to.type].kind === "float";
  if (from.scale === to.scale && (TYPES[from.type].kind === "float") === isFloat) return;
  const reader = new GroupsReader(part);
  const entries = viewOf(part.entries);
  for (let group = 0; group < part.count; group++) {
    const { count, min, max, sum } = reader.totals(group, measure);
    if (min === undefined || max === undefined) continue;
    const whole = isFloat && from.scale === 0 ? sum.whole : castNumber(sum.whole, from, to);
    const totals: Totals = {
      count,
      min: castNumber(min, from, to),
      max: castNumber(max, from, to),
      sum: { ...emptySum(), ...(typeof whole === "number" ? { levels: [whole] } : { whole }) },
    };
    part.spills[measure].set(group, totals);
    const at = reader.figuresAt(group, measure);
    entries.setBigInt64(at + abi.FIGURE_MIN, 2n ** 63n - 1n, true);
    entries.setBigInt64(at + abi.FIGURE_MAX, -(2n ** 63n), true);
    part.entries.fill(0, at + abi.FIGURE_SUM, at + abi.FIGURE_MISSING);
    entries.setBigInt64(at + abi.FIGURE_MISSING, BigInt(reader.rows(group) - reader.errors(group, measure)), true);
  }
}

/** It uses up `part`. Two of its groups may have the same key afterwards, until it is merged. */
export function recast(part: GroupsPart, types: Types): GroupsPart {
  for (const [measure, to] of types.measures.entries()) recastMeasure(part, measure, to);
  return { ...part, types, keys: allSame(part.types.keys, types.keys) ? part.keys : recastKeys(part, types.keys) };
}
