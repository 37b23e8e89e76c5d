// Checks each cell of a block against its template, and shuffles its digits into fields.
import { Names } from "./calendar";
import { Cells } from "./cells";
import {
  CONSTANTS,
  KEY,
  LOWEST,
  NAMES,
  NEEDS,
  OVER_16_BYTES,
  OVER_32_BYTES,
  OVER_48_BYTES,
  RANGES,
  SECOND_VECTOR,
  SHUFFLES,
  Templates,
} from "./time-templates";

/** The two vectors of fields of each cell in a block. */
export const FIELDS = memory.data(64 * 32, 16);

export class Fields {
  /** What the templates of the cells last gathered need between them. */
  static needs: u32 = 0;

  /** One of a cell's vectors, less the lowest bytes that its template allows. */
  @inline static part(start: usize, template: usize, part: i32): v128 {
    return i8x16.sub(v128.load(start + part * 16), v128.load(template + part * 16, LOWEST));
  }

  @inline static excess(bytes: v128, template: usize, part: i32): v128 {
    return i8x16.sub_sat_u(bytes, v128.load(template + part * 16, RANGES));
  }

  @inline static pick(bytes: v128, template: usize, part: i32, vector: i32): v128 {
    return i8x16.swizzle(bytes, v128.load(template + (part * 32 + vector * 16), SHUFFLES));
  }

  /** Stores the numbers of a cell's names among its fields, and returns 1 if any name is unknown. */
  @inline static addNames(fields: usize, start: usize, template: usize): u32 {
    let unknown: u32 = 0;
    for (let name = template + NAMES; load<u8>(name, 5) !== 0; name += 8) {
      const number = Names.number(start + load<u8>(name, 4), load<u32>(name));
      store<u8>(fields + load<u8>(name, 5), number, FIELDS);
      unknown |= u32(number === 0);
    }
    return unknown;
  }
}

/** Fills FIELDS from up to 64 cells, and returns a bit for each that does not match its template. */
export function gatherAny(base: i32, count: i32): u64 {
  const befores = Cells.befores + (base << 2);
  const ends = Cells.ends + (base << 2);
  let needs: u32 = 0;
  let unmatched: u64 = 0;
  for (let at = (count - 1) << 2; at >= 0; at -= 4) {
    const start = load<u32>(befores + at) + 1;
    const key = Templates.key(start, load<u32>(ends + at) - start);
    const template = Templates.of(key);
    needs |= load<u8>(template, NEEDS);
    const a = Fields.part(start, template, 0);
    let excess = Fields.excess(a, template, 0);
    let fields = Fields.pick(a, template, 0, 0);
    let extras = Fields.pick(a, template, 0, 1);
    if ((needs & OVER_16_BYTES) !== 0) {
      const b = Fields.part(start, template, 1);
      excess = v128.or(excess, Fields.excess(b, template, 1));
      fields = v128.or(fields, Fields.pick(b, template, 1, 0));
      extras = v128.or(extras, Fields.pick(b, template, 1, 1));
    }
    if ((needs & OVER_32_BYTES) !== 0) {
      for (let part = (needs & OVER_48_BYTES) !== 0 ? 4 : 2; part >= 2; part--) {
        const c = Fields.part(start, template, part);
        excess = v128.or(excess, Fields.excess(c, template, part));
        fields = v128.or(fields, Fields.pick(c, template, part, 0));
        extras = v128.or(extras, Fields.pick(c, template, part, 1));
      }
    }
    v128.store(at << 3, v128.or(fields, v128.load(template, CONSTANTS)), FIELDS);
    v128.store(at << 3, extras, FIELDS + 16);
    const differs = u32(v128.any_true(excess)) | u32(load<u64>(template, KEY) !== key);
    unmatched = (unmatched << 1) | (differs | Fields.addNames(at << 3, start, template));
  }
  Fields.needs = needs;
  return unmatched;
}

/** As gatherAny, by the template of the first cell, which can stay in registers if it has up to 32 bytes. */
export function gatherAlike(base: i32, count: i32): u64 {
  const befores = Cells.befores + (base << 2);
  const ends = Cells.ends + (base << 2);
  const length = u32(Cells.endOf(base) - Cells.startOf(base));
  const key = Templates.key(Cells.startOf(base), length);
  const template = Templates.of(key);
  if (length - 1 > 31 || load<u64>(template, KEY) !== key) return u64.MAX_VALUE;
  const lowestA = v128.load(template, LOWEST);
  const lowestB = v128.load(template, LOWEST + 16);
  const rangesA = v128.load(template, RANGES);
  const rangesB = v128.load(template, RANGES + 16);
  const fieldsA = v128.load(template, SHUFFLES);
  const fieldsB = v128.load(template, SHUFFLES + 32);
  const constants = v128.load(template, CONSTANTS);
  const needs = u32(load<u8>(template, NEEDS));
  const hasNames = load<u8>(template, NAMES + 5) !== 0;
  let unmatched: u64 = 0;
  for (let at = (count - 1) << 2; at >= 0; at -= 4) {
    const start = load<u32>(befores + at) + 1;
    const a = i8x16.sub(v128.load(start), lowestA);
    const b = i8x16.sub(v128.load(start, 16), lowestB);
    v128.store(at << 3, v128.or(v128.or(i8x16.swizzle(a, fieldsA), i8x16.swizzle(b, fieldsB)), constants), FIELDS);
    if ((needs & SECOND_VECTOR) !== 0)
      v128.store(at << 3, v128.or(Fields.pick(a, template, 0, 1), Fields.pick(b, template, 1, 1)), FIELDS + 16);
    const excess = v128.or(i8x16.sub_sat_u(a, rangesA), i8x16.sub_sat_u(b, rangesB));
    const isOtherLength = load<u32>(ends + at) - start !== length;
    if (v128.any_true(excess) || isOtherLength || (hasNames && Fields.addNames(at << 3, start, template) !== 0))
      unmatched |= u64(1) << (at >> 2);
  }
  Fields.needs = needs;
  return unmatched;
}
