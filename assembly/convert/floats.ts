import { FLAG_LITERAL, MODE_ALL_WHOLE, MODE_INFER_TYPE, MODE_WATCH_DIGITS } from "../../src/base/abi";
import { DEFERRED, FAILED, Rules, VALUES } from "../memory";
import { Block, beginBlocks } from "./block";
import { beginCells, Cells, endCells } from "./cells";
import { INFINITY_BITS, nearestDouble } from "./eisel-lemire";
import { deferLostDigits } from "./lost-digits";
import { FRACTIONAL, INFINITE, NEGATIVE, NOT_A_NUMBER, Numerals, PADDED, TRUNCATED } from "./numerals";
import { beginLaneReading, readInLanes, readOneByOne } from "./read-numerals";
import { divideToFloat64, scaleToFloat32, scaleToFloat64 } from "./scale-floats";
import { skipMissing } from "./triage";

const NAN_BITS: u64 = 0x7ff8000000000000;
const SMALLEST_NORMAL_FLOAT32: u64 = 0x3810000000000000;
const SMALLEST_NORMAL_FLOAT64: u64 = 0x0010000000000000;
const TWO_TO_53_BITS: u64 = 0x4340000000000000;

function fitNumerals(base: i32, numerals: u64, single: bool, mode: i32): void {
  const inferring = (mode & MODE_INFER_TYPE) !== 0;
  const deferred = inferring || Rules.has(FLAG_LITERAL) ? PADDED : 0;
  for (let left = numerals; left !== 0; left &= left - 1) {
    const slot = i32(ctz(left));
    const index = base + slot;
    const flags = Numerals.flags(slot);
    const mantissa = Numerals.mantissa(slot);
    const exponent = Numerals.exponent(slot);

    if (inferring && (flags & FRACTIONAL) === 0 && (mantissa > u64(1) << 53 || exponent !== 0)) {
      Cells.mark(DEFERRED, index);
      continue;
    }

    let bits = nearestDouble(mantissa, exponent);
    let finite = true;
    if ((flags & (deferred | TRUNCATED | NOT_A_NUMBER | INFINITE)) !== 0) {
      finite = (flags & (NOT_A_NUMBER | INFINITE)) === 0;
      // The true value of a truncated numeral lies between two mantissas, which nearly always round alike.
      if (!finite) bits = (flags & INFINITE) !== 0 ? INFINITY_BITS : NAN_BITS;
      else if ((flags & deferred) !== 0 || nearestDouble(mantissa + 1, exponent) !== bits) {
        Cells.mark(DEFERRED, index);
        continue;
      }
    }
    const sign = u64(flags & NEGATIVE & u32(bits !== NAN_BITS)) << 63;

    if (!single) {
      // The grammar judges what is too small to keep its digits, and what may be a long id with ".0" after it.
      const isTiny = (mode & MODE_WATCH_DIGITS) !== 0 && bits < SMALLEST_NORMAL_FLOAT64 && mantissa !== 0;
      const mayBeId = (mode & MODE_ALL_WHOLE) !== 0 && bits >= TWO_TO_53_BITS && exponent < 0;
      if (isTiny || mayBeId) Cells.mark(DEFERRED, index);
      if (bits === INFINITY_BITS && finite) Cells.mark(FAILED, index);
      store<u64>(index << 3, bits | sign, VALUES);
      continue;
    }
    // Rounding twice only goes wrong when the double falls exactly between two float32 values.
    const value = f32(reinterpret<f64>(bits | sign));
    const exact = exponent === 0 && mantissa <= u64(1) << 53;
    const midpoint = bits < SMALLEST_NORMAL_FLOAT32 ? bits !== 0 && bits << 35 === 0 : bits << 35 === u64(1) << 63;
    if (midpoint && !exact) Cells.mark(DEFERRED, index);
    else if (abs(value) === f32.POSITIVE_INFINITY && finite) Cells.mark(FAILED, index);
    store<f32>(index << 2, value, VALUES);
  }
}

export function convertFloats(befores: usize, ends: usize, count: i32, bytes: i32, mode: i32): i32 {
  const inferring = (mode & MODE_INFER_TYPE) !== 0;
  beginCells(befores, ends, count);
  beginBlocks(count);
  beginLaneReading(count);
  let divides = bytes === 8;
  for (let base = 0; base < count; base += 64) {
    const present = skipMissing(Block.enter(base, count));
    const inLanes = readInLanes(present, inferring || Rules.has(FLAG_LITERAL));
    let doubtful = inLanes;
    if (doubtful !== 0 && divides) {
      divides = (inLanes & divideToFloat64()) === 0;
      if (divides) doubtful = 0;
    }
    if (doubtful !== 0) doubtful &= bytes === 4 ? scaleToFloat32() : scaleToFloat64();
    const oneByOne = inLanes === present ? 0 : readOneByOne(present & ~inLanes);
    if ((doubtful | oneByOne) !== 0) fitNumerals(base, doubtful | oneByOne, bytes === 4, mode);
    // The lanes read no numeral that is much longer than the survey found.
    if ((mode & MODE_WATCH_DIGITS) !== 0 && (Block.longest > 12 || oneByOne !== 0)) deferLostDigits(inLanes | oneByOne);
    Block.needsSurvey = oneByOne !== 0;
  }
  return endCells(count);
}
