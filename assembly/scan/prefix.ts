// What a collector wrote before each line. The formats never see it, as each line's start is moved past it.
import { FAULT_DAMAGED, PREFIX_CRI, PREFIX_PART_BYTES, PREFIX_PARTS, PREFIX_SYSLOG } from "../../src/base/abi";
import { Ascii, COLON, CR, LF, MINUS, OPEN_BRACKET, PLUS, SPACE, ZERO } from "../ascii";
import { ROW_FIRSTS, ROW_WIDTHS } from "../memory";
import { Simd } from "../simd";

const LESS: u32 = 60;
const GREATER: u32 = 62;
const UPPER_Z: u32 = 90;
const CLOSE_BRACKET: u32 = 93;
// As little-endian words: "stdout F", "stderr F", what turns their F into a P, and " UTC".
const STDOUT: u64 = 0x462074756f647473;
const STDERR: u64 = 0x4620727265647473;
const PARTIAL: u64 = 0x1600000000000000;
const UTC: u32 = 0x43545520;

export class Prefix {
  static kind: i32 = 0;
  /** Of the container line last read: 1 for stdout or 2 for stderr, and whether a later line goes on with it. */
  static stream: i32 = 0;
  static isPartial: bool = false;

  /** Where a row starts in the text, with its prefix. */
  @inline static origin(row: i32): usize {
    return load<u32>(row << 2, ROW_FIRSTS + (PREFIX_PARTS + 1) * PREFIX_PART_BYTES);
  }

  @inline static setOrigin(row: i32, start: usize): void {
    store<u32>(row << 2, start, ROW_FIRSTS + (PREFIX_PARTS + 1) * PREFIX_PART_BYTES);
  }

  @inline static isDamaged(row: i32): bool {
    return load<u32>(row << 2, ROW_WIDTHS + PREFIX_PART_BYTES) < Prefix.origin(row);
  }
}

function setPart(row: i32, part: i32, start: usize, end: usize): void {
  const slot = (part + 1) * PREFIX_PART_BYTES + (row << 2);
  store<u32>(slot, start - 1, ROW_FIRSTS);
  store<u32>(slot, end, ROW_WIDTHS);
}

export function failPrefix(row: i32, start: usize): void {
  for (let part = 0; part < PREFIX_PARTS; part++) setPart(row, part, start, start + FAULT_DAMAGED);
}

/** A bit for each of 16 bytes that is one of the `count` from `least` on. */
function among(at: usize, least: u32, count: u32): u32 {
  return i8x16.bitmask(i8x16.lt_u(i8x16.sub(v128.load(at), Simd.repeat(least)), Simd.repeat(count)));
}

function wordEnd(at: usize): usize {
  let stop = at;
  while (Ascii.at(stop) > SPACE && Ascii.at(stop) !== OPEN_BRACKET) stop++;
  return stop;
}

/** The end of "2026-01-02T03:04:05.678+01:00", or in syslog of "Jan  2 03:04:05". 0 when there is no such time. */
function timeEnd(start: usize): usize {
  let clock = start + 11;
  if ((among(start, ZERO, 10) & 0x7ff) !== 0b01101101111 || Ascii.at(start + 4) !== MINUS) {
    if (Prefix.kind !== PREFIX_SYSLOG || Ascii.at(start + 3) !== SPACE) return 0;
    clock = start + 6 + usize(Ascii.at(start + 5) !== SPACE);
  }
  // No line end may lie in what is passed over.
  if (usize(ctz(among(start, 0, SPACE))) < clock - start) return 0;
  if ((among(clock, ZERO, 10) & 0xff) !== 0b11011011 || (among(clock, COLON, 1) & 0xff) !== 0b100100) return 0;
  const stop = clock + 8 + ctz(~(among(clock + 8, PLUS, 16) | among(clock + 8, UPPER_Z, 1)));
  const sign = Ascii.at(stop + 1);
  if (Ascii.at(stop) !== SPACE) return stop;
  if ((sign === PLUS || sign === MINUS) && (among(stop, ZERO, 10) & 0x7c) === 0x3c) return stop + 6;
  return load<u32>(stop) === UTC && Ascii.at(stop + 4) === SPACE ? stop + 4 : stop;
}

/** Sets a row's prefix cells. Returns where its own text starts, or 0 when it has no prefix. */
export function readPrefix(row: i32, start: usize): usize {
  const kind = Prefix.kind;
  let time = start;
  if (kind === PREFIX_SYSLOG && Ascii.at(start) === LESS) {
    time += 2 + ctz(~among(start + 1, ZERO, 10));
    if (Ascii.at(time - 1) !== GREATER) return 0;
  }
  let at = timeEnd(time);
  if (at === 0) return 0;
  setPart(row, 0, time, at);
  if (kind <= PREFIX_SYSLOG && Ascii.at(at++) !== SPACE) return 0;
  if (kind === PREFIX_CRI) {
    const word = load<u64>(at);
    const isPartial = Ascii.at(at + 7) === 80;
    const whole = isPartial ? word ^ PARTIAL : word;
    if (whole !== STDOUT && whole !== STDERR) return 0;
    Prefix.stream = whole === STDOUT ? 1 : 2;
    Prefix.isPartial = isPartial;
    setPart(row, 1, at, at + 6);
    at += 8;
  } else if (kind === PREFIX_SYSLOG) {
    // A message that was sent to the local socket has no host.
    let stop = wordEnd(at);
    const hasHost = Ascii.at(stop) === SPACE && Ascii.at(stop - 1) !== COLON;
    setPart(row, 1, at, hasHost ? stop : at);
    if (hasHost) {
      at = stop + 1;
      stop = wordEnd(at);
    }
    const hasPid = Ascii.at(stop) === OPEN_BRACKET;
    const pidEnd = stop + 1 + (hasPid ? ctz(~among(stop + 1, ZERO, 10)) : 0);
    setPart(row, 2, at, stop - usize(!hasPid));
    setPart(row, 3, stop + 1, pidEnd);
    if (stop === at || (hasPid && Ascii.at(pidEnd) !== CLOSE_BRACKET)) return 0;
    at = hasPid ? pidEnd + 2 : stop;
    if (Ascii.at(at - 1) !== COLON) return 0;
  }
  return Ascii.at(at) === SPACE ? at + 1 : Ascii.isLineEnd(Ascii.at(at)) ? at : 0;
}

export function lineEndFrom(start: usize, end: usize): usize {
  return Simd.seek(start, end, Simd.repeat(LF), Simd.repeat(CR));
}

/**
 * Joins the parts of a container line that follow one another, and returns where its text starts; 0 if they do not.
 * The text moves behind the last prefix, so the window keeps its length and its lines, and can be scanned again.
 */
export function joinParts(row: i32, start: usize, end: usize, mirror: usize): usize {
  const stream = Prefix.stream;
  let kept = start;
  let gathered = start + mirror;
  // The first round only looks.
  for (let round = 0; round < 2; round++) {
    let at = start;
    let before = start;
    do {
      const own = readPrefix(row, at);
      const stop = lineEndFrom(at, end);
      if (own === 0 || stop === end || Prefix.stream !== stream || Ascii.at(own - 1) !== SPACE) return 0;
      at = Ascii.separatorEnd(stop) + 1;
      if (round === 0) continue;
      memory.copy(gathered, own, stop - own);
      gathered += stop - own;
      memory.copy(kept, before, own - before);
      kept += own - before;
      before = stop;
    } while (Prefix.isPartial);
  }
  memory.copy(kept, start + mirror, gathered - start - mirror);
  readPrefix(row, start);
  return kept;
}
