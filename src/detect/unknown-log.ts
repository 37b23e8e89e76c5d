// A log in none of the formats is read as a table of some sort, which should not pass for a success.
import type { Message } from "../base/advice.js";
import { option, say } from "../base/advice.js";
import { quote } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import type { Head } from "../input/lines.js";
import { share } from "./guesses.js";

const BYTES_COMPARED = 2048;
/** "10:00:00,123 INFO started": it needs no other evidence. */
const TIME_AND_LEVEL = /\d:\d\d:\d\d\S* (?:\S+ ){0,4}\[?(?:DEBUG|INFO|WARN|WARNING|ERROR)[\]:]? /;
/** "10:00:00 web1 sshd: closed", "[WARN] disk full" or "the disk on web1 is full", but no date, name or address. */
const PROSE =
  /\d:\d\d:\d\d\S* .*\b[a-z]{2}|^\[?(?:debug|info|warn(?:ing)?|error|TRACE|DEBUG|INFO|WARN(?:ING)?|ERROR|FATAL) *(?:[\]:]\S*)? +\S+ | [a-z].* [a-z].* [a-z]/;

export const adviceOn = (line: string): Message =>
  say`Its first line is ${quote(line)}; to read a log, describe its lines in ${option("pattern")}.`;

/** A note if the input, which has been read as `width` columns, looks like a log in no known format. */
export function noteOnUnknownLog({ bytes }: Head, delimiter: string, width: number): Message[] {
  let spaces = 0;
  for (let at = 0; at < 200 && bytes[at] > 13; at++) if (bytes[at] === 32) spaces++;
  if (spaces < 2) return [];
  const text = decodeUtf8(bytes, 0, Math.min(bytes.length, BYTES_COMPARED));
  const linesOf = (whole: string): string[] =>
    whole.split(/[\r\n]+/, 20).filter((_, at, all) => at === 0 || at < all.length - 1);
  const lines = linesOf(text);
  // A quoted cell may hold delimiters and line ends.
  const rows = linesOf(text.replace(/"[^"]*"?/g, "x"));
  const isRagged = new Set(rows.map((row) => row.split(delimiter).length)).size > 1;
  const isProse = (width === 1 || isRagged) && PROSE.test(lines[0]) && share(lines, (line) => PROSE.test(line)) > 0.5;
  if (!isProse && !TIME_AND_LEVEL.test(lines[0])) return [];
  return [say`The input was read as csv, but looks like a log in no known format. ${adviceOn(lines[0])}`];
}
