import { decodeUtf8 } from "../base/utf8.js";
import { isLineEnd } from "../input/lines.js";
import type { Dialect } from "./options.js";

/** Whether a line is blank or a comment. */
export function isNoRecord(bytes: Uint8Array, start: number, end: number, { comment, delimiter }: Dialect): boolean {
  if (bytes[start] === comment?.charCodeAt(0)) return true;
  for (let at = start; at < end && !isLineEnd(bytes[at]); at++) {
    if ((bytes[at] !== 32 && bytes[at] !== 9) || String.fromCharCode(bytes[at]) === delimiter) return false;
  }
  return true;
}

const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** The fields of one record. */
export interface Fields {
  /** The fields' text, without outer quotes. */
  readonly cells: string[];
  /** Whether the text ends inside quotes. */
  readonly isOpen: boolean;
  /** Whether all the text was one record, with every quote closed. */
  readonly isWhole: boolean;
}

/** Cuts a few records into fields. Before the delimiter is known, any usual one counts. */
export class FieldSplitter {
  private readonly quote: string | null;
  private readonly fieldEnd: RegExp;

  constructor(private readonly dialect: Dialect) {
    const { delimiter, quote = '"' } = dialect;
    const between =
      delimiter === undefined ? "[,;|#\\t ]" : delimiter === "whitespace" ? "[ \\t]+" : literal(delimiter);
    this.quote = quote;
    this.fieldEnd = new RegExp(`${between}|([\\r\\n]|$)`, "g");
  }

  split(bytes: Uint8Array, start: number, end: number): Fields {
    const { fieldEnd, quote } = this;
    const text = decodeUtf8(bytes, start, end);
    const cells: string[] = [];
    for (let at = 0, isSound = true; ; at = fieldEnd.lastIndex) {
      let opening = at;
      while (text[opening] === " ") opening++;
      const isQuoted = text[opening] === quote;
      const closing = isQuoted ? this.closingQuote(text, opening) : at;
      if (closing < 0) return { cells, isOpen: true, isWhole: false };
      fieldEnd.lastIndex = closing;
      const found = fieldEnd.exec(text) as RegExpExecArray;
      cells.push(isQuoted ? text.slice(opening + 1, closing) : text.slice(at, found.index));
      if (isQuoted && text.slice(closing + 1, found.index).trim() !== "") isSound = false;
      if (found[1] === undefined) continue;
      return { cells, isOpen: false, isWhole: isSound && text.slice(found.index).trim() === "" };
    }
  }

  private closingQuote(text: string, opening: number): number {
    for (let at = opening + 1; at < text.length; at++) {
      if (text[at] === this.quote && text[at + 1] !== this.quote) return at;
      if (text[at] === this.quote || text[at] === this.dialect.escape) at++;
    }
    return -1;
  }
}
