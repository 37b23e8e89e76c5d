// Amounts such as $1.50, -$1.50, ($1.50), 1.50- and 1,50 €. The careful reader keeps the affix that it met last, and
// a pass cuts that and the signs off a block's spans, so that the lanes see bare numerals.
import { Ascii, CLOSE_PAREN, DOLLAR, MINUS, OPEN_PAREN, SPACE } from "../ascii";
import { Block } from "./block";
import { Cells } from "./cells";
import { Lanes } from "./lanes";
import { FLAGS, NEGATIVE, Numerals } from "./numerals";
import { readQuickly } from "./quick-numeral";

const NO_BREAK_SPACE: u32 = 0xa0c2;

const BARE_BEFORES = memory.data(64 * 4, 16);
const BARE_ENDS = memory.data(64 * 4, 16);
const NEGATIVES = memory.data(64 * 4, 16);
/** Where four affixes would be: the address before each, and then four bytes on. */
const AFFIX_PLACES = memory.data(32, 16);

/** The column's recent prefix or suffix, with its space: up to eight bytes. */
export class Affix {
  static bytes: u64 = 0;
  static length: u32 = 0;
  static isPrefix: bool = false;

  @inline static keep(at: usize, length: u32, isPrefix: bool): void {
    Affix.bytes = load<u64>(at);
    Affix.length = length;
    Affix.isPrefix = isPrefix;
  }
}

/** The length of the currency sign at `at`, or 0. It knows $, ¢ to ¥, and U+20A0 to U+20BF, which has € and ₹. */
function currencyLength(at: usize): u32 {
  const word = load<u32>(at);
  if ((word & 0xff) === DOLLAR) return 1;
  if ((word & 0xff) === 0xc2) return ((word >> 8) & 0xff) - 0xa2 < 4 ? 2 : 0;
  return (word & 0xe0ffff) === 0xa082e2 ? 3 : 0;
}

function prefixLength(start: usize): u32 {
  const length = currencyLength(start);
  if (length === 0) return 0;
  return length + (u32(load<u16>(start + length)) === NO_BREAK_SPACE ? 2 : u32(Ascii.at(start + length) === SPACE));
}

function suffixLength(end: usize): u32 {
  for (let length: u32 = 3; length > 0; length--) {
    const sign = end - length;
    if (currencyLength(sign) !== length) continue;
    return length + (u32(load<u16>(sign - 2)) === NO_BREAK_SPACE ? 2 : u32(Ascii.at(sign - 1) === SPACE));
  }
  return 0;
}

/** Reads the open cell into `slot`, or returns false for any that is not a usual form of amount. */
export function readAmount(slot: i32): bool {
  let start = Cells.start;
  let end = Cells.end;
  let negative = true;
  if (Ascii.at(start) === OPEN_PAREN && Ascii.at(end - 1) === CLOSE_PAREN) {
    start++;
    end--;
  } else if (Ascii.at(start) === MINUS) start++;
  else if (Ascii.at(end - 1) === MINUS) end--;
  else negative = false;

  const prefix = prefixLength(start);
  const suffix = prefix === 0 ? suffixLength(end) : 0;
  if (prefix + suffix !== 0) Affix.keep(prefix !== 0 ? start : end - suffix, prefix + suffix, prefix !== 0);
  if (!Ascii.isDigit(Ascii.at(start + prefix)) || !readQuickly(slot, start + prefix, end - suffix)) return false;
  if (negative) Numerals.addFlags(slot, NEGATIVE);
  return true;
}

/** Points the block at spans without signs and without the recent affix. The caller puts its own spans back. */
export function stripAmounts(): void {
  const befores = Block.befores;
  const ends = Block.ends;
  const mask = Affix.length === 0 ? 0 : u64.MAX_VALUE >> (64 - Affix.length * 8);
  const affixLength = i32x4.splat(Affix.length);
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const heads = Lanes.heads(befores + at);
    const lasts = i32x4.shr_u(Lanes.tails(ends + at), 24);
    const enclosed = v128.and(Lanes.startsWith(heads, Lanes.all(OPEN_PAREN)), i32x4.eq(lasts, Lanes.all(CLOSE_PAREN)));
    const leadingMinus = Lanes.startsWith(heads, Lanes.all(MINUS));
    const trailingMinus = v128.andnot(i32x4.eq(lasts, Lanes.all(MINUS)), leadingMinus);
    const negative = v128.or(enclosed, v128.or(leadingMinus, trailingMinus));
    let before = i32x4.sub(v128.load(befores + at), v128.or(enclosed, leadingMinus));
    let end = i32x4.add(v128.load(ends + at), v128.or(enclosed, trailingMinus));

    if (Affix.length !== 0) {
      const place = Affix.isPrefix ? before : i32x4.sub(i32x4.sub(end, affixLength), Lanes.all(1));
      v128.store(AFFIX_PLACES, place);
      let difference = v128.and(
        v128.xor(Lanes.heads(AFFIX_PLACES), i32x4.splat(u32(Affix.bytes))),
        i32x4.splat(u32(mask)),
      );
      if (Affix.length > 4) {
        v128.store(AFFIX_PLACES + 16, i32x4.add(place, Lanes.all(4)));
        const rest = v128.xor(Lanes.heads(AFFIX_PLACES + 16), i32x4.splat(u32(Affix.bytes >> 32)));
        difference = v128.or(difference, v128.and(rest, i32x4.splat(u32(mask >> 32))));
      }
      const cut = v128.and(i32x4.eq(difference, i32x4.splat(0)), affixLength);
      if (Affix.isPrefix) before = i32x4.add(before, cut);
      else end = i32x4.sub(end, cut);
    }
    v128.store(at, before, BARE_BEFORES);
    v128.store(at, end, BARE_ENDS);
    v128.store(at, v128.and(negative, Lanes.all(NEGATIVE)), NEGATIVES);
  }
  Block.befores = BARE_BEFORES;
  Block.ends = BARE_ENDS;
}

/** Gives the numerals the signs that were cut off, and returns a bit for each that had one of its own too. */
export function restoreSigns(): u64 {
  let twice: u64 = 0;
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const flags = v128.load(at, FLAGS);
    const negatives = v128.load(at, NEGATIVES);
    twice = (twice << 4) | u64(i32x4.bitmask(i32x4.shl(v128.and(flags, negatives), 31)));
    v128.store(at, v128.or(flags, negatives), FLAGS);
  }
  return twice;
}
