// A plain reader for the first records of delimited text, which detection looks at as strings.
import { byteOf, CR, isLineEnd, LF } from "../../decode/scanner.js";
import { decodeUtf8 } from "../../input/utf8.js";
import { MAX_COLUMNS } from "../../kernel/abi.js";
import type { TableSettings } from "../options.js";

/** The bytes that detection may look at. */
export interface Head {
  readonly bytes: Uint8Array;
  /** Whether the input ends with them. */
  readonly final: boolean;
}

export interface SampleRecord {
  readonly fields: string[];
  readonly start: number;
  /** After its line end. */
  readonly end: number;
  readonly followsBlankLine: boolean;
  /** How many unquoted fields have blanks around them. */
  readonly padded: number;
  /** The fields that are not quoted, or not properly. */
  readonly bare: string[];
  /** False when the head or an open quote cut it off. */
  readonly whole: boolean;
}

const MOST_RECORDS = 200;
const FEWEST_RECORDS = 10;
const MOST_FIELDS = 1000;

const isBlank = (byte: number): boolean => byte === 32 || byte === 9;

/** Where the line that holds `from` ends, with its line end; -1 when more bytes could still belong to it. */
export function afterLine({ bytes, final }: Head, from: number): number {
  let at = from;
  while (at < bytes.length && !isLineEnd(bytes[at])) at++;
  if (!final && (at === bytes.length || (at === bytes.length - 1 && bytes[at] === CR))) return -1;
  return Math.min(at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1), bytes.length);
}

export function countLines(bytes: Uint8Array, end: number): number {
  let lines = 0;
  for (let at = 0; at < end; at++) if (bytes[at] === CR || (bytes[at] === LF && bytes[at - 1] !== CR)) lines++;
  return lines;
}

function readRecord(head: Head, start: number, options: TableSettings, followsBlankLine: boolean): SampleRecord {
  const { bytes } = head;
  const whitespace = options.delimiter === "whitespace";
  const delimiter = byteOf(whitespace ? " " : options.delimiter);
  const mark = options.quote === undefined ? '"' : options.quote;
  const quote = mark === null ? -1 : byteOf(mark);
  const fields: string[] = [];
  const bare: string[] = [];
  let padded = 0;
  let unclosed = false;
  let at = start - 1;
  do {
    const from = ++at;
    while (isBlank(bytes[at]) && (whitespace || bytes[at] !== delimiter)) at++;
    if (whitespace && fields.length > 0 && (at === bytes.length || isLineEnd(bytes[at]))) break;
    const opening = at;
    let closing = -1;
    if (bytes[at] === quote) {
      closing = bytes.indexOf(quote, at + 1);
      while (closing >= 0 && bytes[closing + 1] === quote) closing = bytes.indexOf(quote, closing + 2);
      unclosed = closing < 0;
      at = unclosed ? bytes.length : closing;
    }
    while (at < bytes.length && bytes[at] !== delimiter && !isLineEnd(bytes[at]) && !(whitespace && bytes[at] === 9))
      at++;
    if (closing >= 0 && (closing + 1 === at || bytes.subarray(closing + 1, at).every(isBlank))) {
      fields.push(decodeUtf8(bytes, opening + 1, closing).replaceAll(`${mark}${mark}`, () => mark ?? ""));
    } else {
      fields.push(decodeUtf8(bytes, whitespace ? opening : from, at));
      bare.push(fields[fields.length - 1]);
      if (!whitespace && at > from && (opening > from || isBlank(bytes[at - 1]))) padded++;
    }
  } while (at < bytes.length && !isLineEnd(bytes[at]) && fields.length <= MAX_COLUMNS);
  const end = afterLine(head, at);
  return {
    fields,
    start,
    end: end < 0 ? bytes.length : end,
    followsBlankLine,
    padded,
    bare,
    whole: end >= 0 && !unclosed,
  };
}

/** Blank lines and comments are left out. A record that the head cuts off is, too, unless it is the first. */
export function readRecords(head: Head, options: TableSettings, most = MOST_RECORDS): SampleRecord[] {
  const { bytes } = head;
  const comment = options.comment === undefined ? -1 : byteOf(options.comment);
  const records: SampleRecord[] = [];
  let fieldCount = 0;
  let followsBlankLine = false;
  for (let at = 0; at >= 0 && at < bytes.length && records.length < most; ) {
    if (bytes[at] === comment) {
      at = afterLine(head, at);
      continue;
    }
    const record = readRecord(head, at, options, followsBlankLine);
    at = record.end;
    followsBlankLine = record.fields.length === 1 && record.bare.length === 1 && /^[ \t]*$/.test(record.fields[0]);
    if (followsBlankLine || (!record.whole && !head.final && records.length > 0)) continue;
    records.push(record);
    fieldCount += record.fields.length;
    if (fieldCount > MOST_FIELDS && records.length >= FEWEST_RECORDS) break;
  }
  return records;
}

/** The most frequent value; of several, the first. */
export function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  let best: T | undefined;
  let most = 0;
  for (const [value, count] of counts) if (count > most) [best, most] = [value, count];
  return best;
}

export function share<T>(items: readonly T[], test: (item: T) => boolean): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}
