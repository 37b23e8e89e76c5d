// Amounts and percentages such as -$1.50, (CHF 1.50), 1.50- and 1,5 %. The rules list the affixes that may occur. The
// careful reader keeps the one that it met last, and a pass cuts that and the signs off a block's spans, so that the
// lanes see bare numerals.
import {
  ENTRY_BYTES,
  FLAG_ACCOUNTING,
  FLAG_PERCENT,
  FLAG_STRICT,
  NO_BYTE,
  RULE_DECIMAL_MARK,
  RULE_DIGITS,
  RULE_ENTRIES,
  RULE_ENTRY_COUNT,
} from "../../src/base/abi";
import { Ascii, CLOSE_PAREN, MINUS, OPEN_PAREN, PLUS, ZERO } from "../ascii";
import { DEFERRED, RULES, Rules } from "../memory";
import { Block } from "./block";
import { readCarefully } from "./careful-numeral";
import { Cells } from "./cells";
import { Lanes } from "./lanes";
import { EXPONENTS, FLAGS, FRACTIONAL, NEGATIVE, Numerals } from "./numerals";
import { readQuickly } from "./quick-numeral";

/** U+2212 in UTF-8. */
const MINUS_SIGN: u32 = 0x9288e2;

const BARE_BEFORES = memory.data(64 * 4, 16);
const BARE_ENDS = memory.data(64 * 4, 16);
const NEGATIVES = memory.data(64 * 4, 16);
/** Where four affixes would be: the address before each, and then four bytes on. */
const AFFIX_PLACES = memory.data(32, 16);

/** An entry of the rules: up to eight bytes of a sign with its space. */
class Affix {
  @inline static length(entry: usize): u32 {
    return load<u8>(entry, 8);
  }

  /** Without the space, if it may be left out. */
  @inline static shortLength(entry: usize): u32 {
    return load<u8>(entry, 9);
  }

  @inline static isPrefix(entry: usize): bool {
    return load<bool>(entry, 10);
  }

  /** A mark after such a prefix may belong to it, as in Rs.500. */
  @inline static isWord(entry: usize): bool {
    return load<bool>(entry, 11);
  }

  @inline static mask(length: u32): u64 {
    return u64.MAX_VALUE >> (64 - length * 8);
  }
}

/** The entry of the affix that the column had last, or 0. */
let recent: usize = 0;

export function beginAmounts(): void {
  recent = 0;
}

/** Takes the sign of a negative number off the open cell, and says whether there was one. */
function cutMinus(): bool {
  const first = Ascii.at(Cells.start);
  const last = Rules.has(FLAG_ACCOUNTING) ? Ascii.at(Cells.end - 1) : 0;
  if (first === OPEN_PAREN && last === CLOSE_PAREN) {
    Cells.start++;
    Cells.end--;
  } else if (first === MINUS) Cells.start++;
  else if ((load<u32>(Cells.start) & 0xffffff) === MINUS_SIGN && !Rules.has(FLAG_STRICT)) Cells.start += 3;
  else if (last === MINUS) Cells.end--;
  else return false;
  return true;
}

/** Takes an affix off the open cell, and says whether there was one. */
function cutAffix(): bool {
  // Prefixes are found by their first byte, and suffixes from the end of the list. The longest come first.
  const count = Rules.get(RULE_ENTRY_COUNT);
  const first = Ascii.at(RULES + RULE_DIGITS + Ascii.at(Cells.start));
  const step: u32 = first === NO_BYTE ? -1 : 1;
  for (let at = min<u32>(first, count - 1); at < count; at += step) {
    const entry = RULES + Rules.get(RULE_ENTRIES) + at * ENTRY_BYTES;
    const length = Affix.length(entry);
    const isPrefix = Affix.isPrefix(entry);
    if ((load<u64>(isPrefix ? Cells.start : Cells.end - length) & Affix.mask(length)) !== load<u64>(entry)) continue;
    if (isPrefix) Cells.start += length;
    else Cells.end -= length;
    // The same sign without its space, as CHF-5 among CHF 5, does not replace the recent affix.
    if (recent === 0 || Affix.shortLength(recent) !== length || (Block.base & 1023) === 0) recent = entry;
    return true;
  }
  return false;
}

/** Reads the open cell into `slot` and returns true, or leaves it to the grammar. */
export function readAmount(index: i32, slot: i32): bool {
  const negative = cutMinus();
  const hasAffix = cutAffix();
  const isPercent = Rules.has(FLAG_PERCENT);
  const start = Cells.start;
  const first = Ascii.at(start);
  const digit = start + u32(!negative && (first === MINUS || first === PLUS));
  const lacksSign = isPercent && !hasAffix && (first !== ZERO || Cells.end !== start + 1);
  if (lacksSign || digit >= Cells.end || !Ascii.isDigit(Ascii.at(digit))) {
    Cells.mark(DEFERRED, index);
    return false;
  }
  if (!readQuickly(slot, start, Cells.end) && !readCarefully(index, slot)) return false;
  if (negative) Numerals.addFlags(slot, NEGATIVE);
  if (isPercent && hasAffix) {
    Numerals.set(slot, Numerals.mantissa(slot), Numerals.exponent(slot) - 2, Numerals.flags(slot) | FRACTIONAL);
  }
  return true;
}

class Four {
  /** The lanes whose eight bytes are the recent affix wherever `mask` is set. */
  @inline static match(low: v128, high: v128, mask: u64): v128 {
    const differences = v128.or(v128.and(low, i32x4.splat(u32(mask))), v128.and(high, i32x4.splat(u32(mask >> 32))));
    return i32x4.eq(differences, i32x4.splat(0));
  }
}

/** Cuts the recent affix off the bare spans, and returns a bit for each cell that the lanes must not read. */
function stripAffixes(): u64 {
  const length = Affix.length(recent);
  const shortLength = Affix.shortLength(recent);
  const isPrefix = Affix.isPrefix(recent);
  const isWord = isPrefix && Affix.isWord(recent);
  const isNeeded = Rules.has(FLAG_PERCENT);
  const mask = Affix.mask(length);
  const shortMask = Affix.mask(shortLength) << (isPrefix ? 0 : (length - shortLength) * 8);
  const spans = isPrefix ? BARE_BEFORES : BARE_ENDS;
  let refused: u64 = 0;
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const edge = v128.load(spans + at);
    const place = isPrefix ? edge : i32x4.sub(edge, Lanes.all(length + 1));
    v128.store(AFFIX_PLACES, place);
    const low = v128.xor(Lanes.heads(AFFIX_PLACES), v128.load_splat<u32>(recent));
    let high = low;
    if (length > 4) {
      v128.store(AFFIX_PLACES + 16, i32x4.add(place, Lanes.all(4)));
      high = v128.xor(Lanes.heads(AFFIX_PLACES + 16), v128.load_splat<u32>(recent, 4));
    }
    const found = Four.match(low, high, shortMask);
    const cut = v128.bitselect(Lanes.all(length), v128.and(found, Lanes.all(shortLength)), Four.match(low, high, mask));
    v128.store(spans + at, isPrefix ? i32x4.add(edge, cut) : i32x4.sub(edge, cut));
    let bad = isNeeded ? i32x4.bitmask(found) ^ 15 : 0;
    if (isWord)
      bad |= i32x4.bitmask(Lanes.startsWith(Lanes.heads(spans + at), Lanes.all(Rules.get(RULE_DECIMAL_MARK))));
    refused = (refused << 4) | u64(bad);
  }
  return refused;
}

/**
 * Points the block at spans without signs and without the recent affix, and returns those of the `wanted` cells that
 * the lanes may read. The caller puts its own spans back.
 */
export function stripAmounts(wanted: u64): u64 {
  if (recent === 0 && Cells.open(Block.base + i32(ctz(wanted)))) {
    cutMinus();
    cutAffix();
  }
  const befores = Block.befores;
  const ends = Block.ends;
  const isAccounting = Rules.has(FLAG_ACCOUNTING);
  const minusSign = i32x4.splat(Rules.has(FLAG_STRICT) ? 1 : MINUS_SIGN << 8);
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const heads = Lanes.heads(befores + at);
    const lasts = isAccounting ? i32x4.shr_u(Lanes.tails(ends + at), 24) : i32x4.splat(0);
    const enclosed = v128.and(Lanes.startsWith(heads, Lanes.all(OPEN_PAREN)), i32x4.eq(lasts, Lanes.all(CLOSE_PAREN)));
    const longMinus = i32x4.eq(i32x4.shl(heads, 8), minusSign);
    const leading = v128.or(v128.or(enclosed, longMinus), Lanes.startsWith(heads, Lanes.all(MINUS)));
    const trailing = v128.andnot(i32x4.eq(lasts, Lanes.all(MINUS)), leading);
    const before = i32x4.sub(v128.load(befores + at), i32x4.add(leading, i32x4.add(longMinus, longMinus)));
    v128.store(at, before, BARE_BEFORES);
    v128.store(at, i32x4.add(v128.load(ends + at), v128.or(enclosed, trailing)), BARE_ENDS);
    v128.store(at, v128.and(v128.or(leading, trailing), Lanes.all(NEGATIVE)), NEGATIVES);
  }
  Block.befores = BARE_BEFORES;
  Block.ends = BARE_ENDS;
  return recent !== 0 ? wanted & ~stripAffixes() : Rules.has(FLAG_PERCENT) ? 0 : wanted;
}

/** Gives the numerals what was cut off them, and returns a bit for each that had a minus of its own too. */
export function restoreSigns(): u64 {
  const isPercent = u32(Rules.has(FLAG_PERCENT));
  const places = Lanes.all(isPercent * 2);
  const fractional = Lanes.all(isPercent * FRACTIONAL);
  let twice: u64 = 0;
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const flags = v128.load(at, FLAGS);
    const negatives = v128.load(at, NEGATIVES);
    twice = (twice << 4) | u64(i32x4.bitmask(i32x4.shl(v128.and(flags, negatives), 31)));
    v128.store(at, v128.or(v128.or(flags, negatives), fractional), FLAGS);
    v128.store(at, i32x4.sub(v128.load(at, EXPONENTS), places), EXPONENTS);
  }
  return twice;
}
