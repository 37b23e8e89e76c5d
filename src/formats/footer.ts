// Finds the records that `skipFooter` leaves out. It counts from the end, so a stray quote in them takes no rows.
import { MAX_RECORD_BYTES } from "../decode/scanner.js";
import { isLineEnd, lineStart } from "../input/lines.js";
import { FieldSplitter, isNoRecord } from "./last-lines.js";
import type { Dialect } from "./options.js";

/**
 * How far a chain of lines with an odd number of quotes is followed back to pair them off. The limit is odd, so that a
 * longer chain joins the last two lines.
 */
const MAX_LINKS = 15;

interface Line {
  readonly start: number;
  readonly end: number;
}

/**
 * A line is a record, unless it closes a quote that an earlier line opens. Both then have an odd number of quotes:
 *   7,"two
 *   lines"
 *   Sizes up to 12"      odd too, but a record of its own
 */
export class FooterSearch {
  /** Set when the answer may depend on what precedes the bytes. */
  reachedStart = false;
  private readonly splitter: FieldSplitter;
  private readonly quote: number;
  private readonly escape: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly dialect: Dialect,
  ) {
    this.splitter = new FieldSplitter(dialect);
    this.quote = dialect.quote === null ? -1 : (dialect.quote ?? '"').charCodeAt(0);
    this.escape = dialect.escape === dialect.quote ? -1 : (dialect.escape?.charCodeAt(0) ?? -1);
  }

  /** Where the footer starts. While more bytes may come, a place that it cannot start before. */
  start(final: boolean): number {
    const { bytes, dialect } = this;
    let end = final ? bytes.length : this.endOfWholeRecords();
    for (let left = dialect.skipFooter ?? 0; left > 0 && end > 0; ) {
      const line = { start: lineStart(bytes, end), end };
      const isRecord = !isNoRecord(bytes, line.start, end, dialect);
      end = this.recordStart(line);
      if (isRecord || end < line.start) left--;
    }
    this.reachedStart ||= end === 0;
    return end;
  }

  private endOfWholeRecords(): number {
    const { bytes } = this;
    let end = bytes.length;
    while (end > 0 && !isLineEnd(bytes[end - 1])) end--;
    // Where the rest of a long record ends is unknown, so the scanner gets to see that it passes the limit.
    if (bytes.length - end > this.reach) return bytes.length;
    const odd = this.oddLineBefore(end);
    return odd !== undefined && this.splitter.split(bytes, odd.start, odd.end).isOpen ? this.recordStart(odd) : end;
  }

  private get reach(): number {
    return this.dialect.maxRecordBytes ?? MAX_RECORD_BYTES;
  }

  /** Where the record starts that ends with `line`. Lines that could pair off either way are paired from the top. */
  private recordStart(line: Line): number {
    const opener = this.isOdd(line) ? this.openerOf(line) : undefined;
    if (opener === undefined) return line.start;
    let links = 1;
    for (let above = this.openerOf(opener); above !== undefined && links < MAX_LINKS; links++) {
      above = this.openerOf(above);
    }
    return links % 2 === 1 ? opener.start : line.start;
  }

  private openerOf({ start, end }: Line): Line | undefined {
    const odd = this.oddLineBefore(start);
    if (odd === undefined || isNoRecord(this.bytes, odd.start, odd.end, this.dialect)) return undefined;
    const opens = this.splitter.split(this.bytes, odd.start, odd.end).isOpen;
    return opens && this.splitter.split(this.bytes, odd.start, end).isWhole ? odd : undefined;
  }

  /** The last line before `from` with an odd number of quotes, no further back than a record can be long. */
  private oddLineBefore(from: number): Line | undefined {
    const { bytes, quote } = this;
    if (quote < 0) return undefined;
    const least = Math.max(from - this.reach, 0);
    const near = bytes.subarray(least, from);
    for (let end = from; end > least; ) {
      const last = near.lastIndexOf(quote, end - least - 1);
      if (last < 0) break;
      let lineEnd = least + last;
      while (lineEnd < end && !isLineEnd(bytes[lineEnd])) lineEnd++;
      const line = { start: lineStart(bytes, lineEnd), end: lineEnd };
      this.reachedStart ||= line.start === 0;
      if (this.isOdd(line)) return line;
      end = line.start;
    }
    this.reachedStart ||= least === 0;
    return undefined;
  }

  private isOdd({ start, end }: Line): boolean {
    const { bytes, quote, escape: backslash } = this;
    let quotes = 0;
    for (let at = start; at < end; at++) {
      if (bytes[at] === quote) quotes++;
      else if (bytes[at] === backslash) at++;
    }
    return quotes % 2 === 1;
  }
}
