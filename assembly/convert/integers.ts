// Integers of every width, and decimals, which are integers scaled by a power of ten.
import {
  FLAG_DIGIT_TABLE,
  FLAG_FRACTIONS,
  FLAG_LITERAL,
  FLAG_PERCENT,
  FLAG_STRICT,
  MODE_ALL_WHOLE,
  MODE_INFER_SCALE,
  MODE_INFER_TYPE,
  MODE_SIGNED,
  MODE_UNBOUNDED,
  ROUND_EXACT,
  RULE_ROUNDING,
} from "../../src/base/abi";
import { DEFERRED, FAILED, MISSING, Rules, VALUES } from "../memory";
import { Block, beginBlocks } from "./block";
import { beginCells, Cells, endCells } from "./cells";
import { Digits } from "./digits";
import { deferLongIntegers } from "./long-integers";
import {
  EXPONENTS,
  FLAGS,
  FRACTIONAL,
  INFINITE,
  MANTISSAS,
  NEGATIVE,
  NOT_A_NUMBER,
  Numerals,
  PADDED,
  SHORTENED,
  TRUNCATED,
} from "./numerals";
import { convertPlainIntegers, setIntegerLimits } from "./plain-integers";
import { beginLaneReading, readInLanes, readOneByOne } from "./read-numerals";
import { roundsUp } from "./rounding";
import { skipMissing } from "./triage";

const LANE_BITS = memory.data<u32>([1, 2, 4, 8], 16);

/** Stores, four at a time, the numerals that need no scaling and have under 32 bits. Returns the others. */
function fitSmallNumerals(base: i32, numerals: u64, wide: bool, largest: u64, scale: i32, unusual: u32): u64 {
  const zero = i32x4.splat(0);
  const laneBits = v128.load(LANE_BITS);
  const limit = i32x4.splat(i32(min<u64>(largest, i32.MAX_VALUE)));
  const scales = i32x4.splat(scale);
  const unusuals = i32x4.splat(unusual);
  const negatives = i32x4.splat(NEGATIVE);
  let stored: u64 = 0;
  for (let slot = 0; slot < 64; slot += 4) {
    const first = v128.load(slot << 3, MANTISSAS);
    const second = v128.load(slot << 3, MANTISSAS + 16);
    const magnitudes = v128.shuffle<u32>(first, second, 0, 2, 4, 6);
    const flags = v128.load(slot << 2, FLAGS);
    const negative = i32x4.eq(v128.and(flags, negatives), negatives);
    let doubts = v128.or(v128.shuffle<u32>(first, second, 1, 3, 5, 7), i32x4.gt_u(magnitudes, limit));
    doubts = v128.or(doubts, v128.or(i32x4.add(v128.load(slot << 2, EXPONENTS), scales), v128.and(flags, unusuals)));
    doubts = v128.or(doubts, v128.and(negative, i32x4.eq(magnitudes, zero)));
    const fits = i32x4.eq(v128.or(doubts, v128.andnot(laneBits, i32x4.splat(i32(numerals >> slot)))), zero);
    stored |= u64(i32x4.bitmask(fits)) << slot;

    const values = i32x4.sub(v128.xor(magnitudes, negative), negative);
    const out = VALUES + ((base + slot) << (wide ? 3 : 2));
    if (wide) {
      const low = i64x2.extend_low_i32x4_s(values);
      const high = i64x2.extend_high_i32x4_s(values);
      v128.store(out, v128.bitselect(low, v128.load(out), i64x2.extend_low_i32x4_s(fits)));
      v128.store(out, v128.bitselect(high, v128.load(out, 16), i64x2.extend_high_i32x4_s(fits)), 16);
    } else v128.store(out, v128.bitselect(values, v128.load(out), fits));
  }
  return numerals & ~stored;
}

/** Whether the block before had enough small numerals for their pass to pay. */
let expectsSmall = true;

function fitNumerals(base: i32, numerals: u64, wide: bool, largest: u64, scale: i32, mode: i32): void {
  const signed = (mode & MODE_SIGNED) !== 0;
  const inferring = (mode & MODE_INFER_TYPE) !== 0;
  const tooLarge = (mode & MODE_UNBOUNDED) !== 0 ? DEFERRED : FAILED;
  let refused = NOT_A_NUMBER | INFINITE | (Rules.has(FLAG_FRACTIONS) ? 0 : FRACTIONAL);
  if (!signed && Rules.has(FLAG_STRICT)) refused |= NEGATIVE;
  let deferred = TRUNCATED | (inferring ? FRACTIONAL | PADDED : 0) | (Rules.has(FLAG_LITERAL) ? PADDED : 0);
  if ((mode & MODE_INFER_SCALE) !== 0) deferred |= SHORTENED;
  if ((mode & MODE_ALL_WHOLE) !== 0 && i32(Rules.get(RULE_ROUNDING)) === ROUND_EXACT) deferred &= ~FRACTIONAL;

  let rest = numerals;
  if (popcnt(numerals) >= 16 && (expectsSmall || (base & 1023) === 0)) {
    rest = fitSmallNumerals(base, numerals, wide, largest, scale, refused | deferred | (signed ? 0 : NEGATIVE));
    expectsSmall = popcnt(numerals & ~rest) >= 16;
  }
  for (let left = rest; left !== 0; left &= left - 1) {
    const slot = i32(ctz(left));
    const index = base + slot;
    const flags = Numerals.flags(slot);
    const shift = Numerals.exponent(slot) + scale;
    const negative = u64(flags & NEGATIVE);
    let magnitude = Numerals.mantissa(slot);

    if ((flags & (refused | deferred)) !== 0) {
      Cells.mark((flags & refused) !== 0 ? FAILED : DEFERRED, index);
      continue;
    }
    if (shift >= 0) {
      if (!Digits.fitsTimesTenTo(magnitude, shift)) {
        Cells.mark(magnitude === 0 ? DEFERRED : tooLarge, index);
        continue;
      }
      magnitude *= Digits.tenTo(shift);
    } else if (shift < -19 || (mode & MODE_INFER_SCALE) !== 0) {
      Cells.mark(DEFERRED, index);
      continue;
    } else {
      const divisor = Digits.tenTo(-shift);
      const quotient = magnitude / divisor;
      const remainder = magnitude - quotient * divisor;
      magnitude = quotient;
      if (remainder !== 0) {
        if (i32(Rules.get(RULE_ROUNDING)) === ROUND_EXACT) {
          Cells.mark(FAILED, index);
          continue;
        }
        magnitude += u64(roundsUp(quotient, remainder, divisor, negative !== 0));
      }
    }

    if (magnitude > (signed ? largest + negative : largest & (negative - 1))) Cells.mark(tooLarge, index);
    // An inferred column must know of a -0, in case it becomes one of floats.
    else if (inferring && magnitude === 0 && negative !== 0) Cells.mark(DEFERRED, index);
    else if (wide) store<u64>(index << 3, (magnitude ^ (0 - negative)) + negative, VALUES);
    else store<u32>(index << 2, u32((magnitude ^ (0 - negative)) + negative), VALUES);
  }
}

/** Packs 32-bit values, all in range or to be overwritten, into 16 or 8 bits. */
function narrow(count: i32, bytes: i32): void {
  const low = i32x4.splat(bytes === 1 ? 0xff : 0xffff);
  for (let index = 0; index < count; index += 8) {
    const first = v128.and(v128.load(index << 2, VALUES), low);
    const halves = i16x8.narrow_i32x4_u(first, v128.and(v128.load(index << 2, VALUES + 16), low));
    if (bytes === 2) v128.store(index << 1, halves, VALUES);
    else v128.store_lane<u64>(index, i8x16.narrow_i16x8_u(halves, halves), 0, VALUES);
  }
}

/** A mode for signed 64-bit values that are scaled, though most tokens have no fraction. */
export const MODE_OFTEN_PLAIN = 1 << 30;

/** Multiplies a block of 64-bit values by 10^scale, and returns a bit for each that may not fit. */
function scaleBlock(base: i32, scale: i32): u64 {
  const factor = i64x2.splat(Digits.tenTo(scale));
  const largest = i64x2.splat(i64.MAX_VALUE / i64(Digits.tenTo(scale)));
  let tooLarge: u64 = 0;
  for (let at = (base + 62) << 3; at >= base << 3; at -= 16) {
    const values = v128.load(at, VALUES);
    tooLarge = (tooLarge << 2) | u64(i64x2.bitmask(v128.or(i64x2.sub(largest, values), i64x2.add(largest, values))));
    v128.store(at, i64x2.mul(values, factor), VALUES);
  }
  return tooLarge;
}

export function convertIntegers(befores: usize, ends: usize, count: i32, bytes: i32, scale: i32, mode: i32): i32 {
  beginCells(befores, ends, count);
  const wide = bytes === 8;
  const signed = (mode & MODE_SIGNED) !== 0;
  const largest = u64.MAX_VALUE >> (64 - bytes * 8 + i32(signed));
  const guardZeros = (mode & MODE_INFER_TYPE) !== 0 || Rules.has(FLAG_LITERAL);
  const isDecimal = !Rules.has(FLAG_DIGIT_TABLE);
  const mayBePlain =
    (scale === 0 || (scale > 0 && (mode & MODE_OFTEN_PLAIN) !== 0)) && isDecimal && !Rules.has(FLAG_PERCENT);
  setIntegerLimits(signed, largest);

  beginBlocks(count);
  beginLaneReading(count);

  let resting = 0;
  for (let base = 0; base < count; base += 64) {
    const all = Block.enter(base, count);
    let unsettled = all;
    if (mayBePlain && (mode & MODE_UNBOUNDED) !== 0 && Block.longest >= 20) unsettled = deferLongIntegers(all);
    if (unsettled === 0) continue;
    const triesPlain = mayBePlain && --resting < 0;
    if (triesPlain) unsettled &= convertPlainIntegers(wide, guardZeros) | (scale === 0 ? 0 : scaleBlock(base, scale));
    if (unsettled !== 0) unsettled = skipMissing(unsettled);
    if (unsettled === 0) continue;
    const inLanes = readInLanes(unsettled, guardZeros);
    // In a column like 100.0 or 1,234 the lanes read the plain tokens too, so looking for those only costs time.
    if (triesPlain) resting = unsettled === all || (inLanes === unsettled && popcnt(inLanes) > 24) ? 8 : 0;
    const oneByOne = unsettled === inLanes ? 0 : readOneByOne(unsettled & ~inLanes);
    if ((inLanes | oneByOne) !== 0) fitNumerals(base, inLanes | oneByOne, wide, largest, scale, mode);
    Block.needsSurvey = isDecimal && (oneByOne !== 0 || (inLanes !== 0 && unsettled !== all));
  }
  if (bytes < 4) narrow(count, bytes);
  return endCells(count);
}

/** Whether a double holds each of the 64-bit values just converted. */
export function allExactAsDoubles(count: i32): bool {
  for (let index = 0; index < count; index++) {
    const magnitude = abs(load<i64>(index << 3, VALUES));
    if (clz(magnitude) + ctz(magnitude) >= 11) continue;
    const word = (index >> 5) << 2;
    const unread = load<u32>(word, FAILED) | load<u32>(word, MISSING) | load<u32>(word, DEFERRED);
    if (((unread >> index) & 1) === 0) return false;
  }
  return true;
}
