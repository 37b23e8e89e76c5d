// What every converter does around reading a value: marks, trimming, missing markers and the bitmaps.
import {
  EMPTY_TEXT,
  FLAG_DEFER_REJECTS,
  FLAG_NUMERIC_MARKERS,
  FLAG_TRIM,
  HAS_DEFERRED,
  HAS_FAILED,
  HAS_MISSING,
  RULE_MARKER_COUNT,
  RULE_MARKER_FILTER,
  RULE_MARKERS,
} from "../../src/base/abi";
import { Ascii } from "../ascii";
import { DEFERRED, FAILED, MISSING, RULES, Rules } from "../memory";
import { Simd } from "../simd";

/** The spans being converted. */
export class Cells {
  static befores: usize = 0;
  static ends: usize = 0;
  /** The content of the cell last opened, without its padding. */
  static start: usize = 0;
  static end: usize = 0;

  @inline static startOf(index: i32): usize {
    return load<u32>(Cells.befores + (index << 2)) + 1;
  }

  @inline static endOf(index: i32): usize {
    return load<u32>(Cells.ends + (index << 2));
  }

  @inline static mark(bitmap: usize, index: i32): void {
    const word = bitmap + ((index >> 5) << 2);
    store<u32>(word, load<u32>(word) | (1 << index));
  }

  /** A quick test that lets most tokens skip the comparison with each missing marker. */
  @inline static mayBeMarker(start: usize, length: i32): bool {
    return ((Ascii.at(RULES + RULE_MARKER_FILTER + Ascii.at(start)) >> (length & 7)) & 1) !== 0;
  }

  @inline static isMarker(start: usize, length: i32): bool {
    return Cells.mayBeMarker(start, length) && matchesMarker(start, length);
  }

  /** Settles a cell that is faulty, empty or a missing marker. Otherwise sets `start` and `end` and returns true. */
  @inline static open(index: i32): bool {
    let start = Cells.startOf(index);
    let end = Cells.endOf(index);
    if (i32(end - start) < EMPTY_TEXT) {
      Cells.mark(FAILED, index);
      return false;
    }
    if (Rules.has(FLAG_TRIM)) {
      while (start < end && Ascii.isWhitespace(Ascii.at(start))) start++;
      while (start < end && Ascii.isWhitespace(Ascii.at(end - 1))) end--;
    }
    if (start >= end || Cells.isMarker(start, end - start)) {
      Cells.mark(MISSING, index);
      return false;
    }
    Cells.start = start;
    Cells.end = end;
    return true;
  }

  /** Gives up on the open cell, whose first unreadable byte is at `stop`: it fails, unless Unicode could save it. */
  @inline static reject(index: i32, stop: usize): void {
    const doubtful =
      Rules.has(FLAG_DEFER_REJECTS) ||
      (((Ascii.at(stop) | Ascii.at(Cells.end - 1)) & 0x80) !== 0 && mayBeUnicodeNumber(stop, Cells.end));
    Cells.mark(doubtful ? DEFERRED : FAILED, index);
  }
}

function matchesMarker(start: usize, length: i32): bool {
  let marker = RULES + RULE_MARKERS;
  for (let left = Rules.get(RULE_MARKER_COUNT); left > 0; left--) {
    const markerLength = load<i32>(marker);
    if (markerLength === length && Simd.sameBytes(marker + 4, start, length)) return true;
    marker += 4 + markerLength;
  }
  return false;
}

function mayBeUnicodeNumber(stop: usize, end: usize): bool {
  const endsInNoBreakSpace = load<u16>(end - 2) === 0xa0c2;
  const lastLead = Ascii.at(end - 3);
  if (endsInNoBreakSpace || lastLead - 0xe1 < 3 || lastLead === 0xef) return true;
  // These lead bytes start only letters and symbols: Latin to Armenian, CJK, Hangul. None is a digit, space or sign.
  const lead = Ascii.at(stop);
  const letter = lead - 0xc3 < 0x13 || lead - 0xe4 < 6 || lead - 0xeb < 3;
  return lead >= 0xc2 && lead <= 0xf0 && !letter;
}

export function beginCells(befores: usize, ends: usize, count: i32): void {
  Cells.befores = befores;
  Cells.ends = ends;
  for (let at = 0; at << 3 < count; at += 8) {
    store<u64>(at, 0, FAILED);
    store<u64>(at, 0, MISSING);
    store<u64>(at, 0, DEFERRED);
  }
}

/** Markers such as -99 have been read as values by now, so every cell gets a second look. */
function dropNumericMarkers(count: i32): void {
  for (let index = 0; index < count; index++) {
    const start = Cells.startOf(index);
    const end = Cells.endOf(index);
    const padded = Ascii.isWhitespace(Ascii.at(start)) || Ascii.isWhitespace(Ascii.at(end - 1));
    if (padded || Cells.mayBeMarker(start, end - start)) Cells.open(index);
  }
}

/** Returns the HAS_ flags of the bitmaps. */
export function endCells(count: i32): i32 {
  if (Rules.has(FLAG_NUMERIC_MARKERS)) dropNumericMarkers(count);
  let failed: u64 = 0;
  let missing: u64 = 0;
  let deferred: u64 = 0;
  for (let at = 0; at << 3 < count; at += 8) {
    const absent = load<u64>(at, MISSING);
    store<u64>(at, load<u64>(at, FAILED) & ~absent, FAILED);
    store<u64>(at, load<u64>(at, DEFERRED) & ~absent, DEFERRED);
    missing |= absent;
    failed |= load<u64>(at, FAILED);
    deferred |= load<u64>(at, DEFERRED);
  }
  return (failed !== 0 ? HAS_FAILED : 0) | (missing !== 0 ? HAS_MISSING : 0) | (deferred !== 0 ? HAS_DEFERRED : 0);
}
