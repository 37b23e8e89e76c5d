// A log in no known format is read as CSV, since it might be that. A note says so, and names the option that reads it.
import { isAdvice, type Message, option, say } from "../base/advice.js";
import { quote } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import type { Head } from "../input/lines.js";
import type { Detected } from "./detected.js";
import { share } from "./signs.js";

const BYTES_COMPARED = 4096;
/** "10:00:00,123 INFO started", or the start of a syslog line. A first line like that needs no other evidence. */
const SURE_LOG_LINE =
  /\d:\d\d:\d\d\S* (?:\S+ ){0,4}\[?(?:DEBUG|INFO|WARN|WARNING|ERROR)[\]:]? |^<\d+>\d? ?\S+ |^\w{3} [ \d]?\d \d\d:\d\d:\d\d \S+ \S+: /;
/** Words after a time, as in "10:00:00 web1 sshd: closed", with no mark of a table between. */
const STAMPED_WORDS = /\d:\d\d:\d\d(?:[.,]\d+)?[^\s,;|]* [^\t,;|]*\b[a-z]{2}[^\t,;|]* [^\t,;|]*\w|^\[ *[\d.]+\] \S+ /;
/** "10:00:00 closed", "[WARN] disk full" or "the disk on web1 is full", but no date, name or address. */
const SENTENCE =
  /\d:\d\d:\d\d(?:,\d+)?[^\s,;|]* .*\b[a-z]{2}|^\[?(?:debug|info|warn(?:ing)?|error|TRACE|DEBUG|INFO|WARN(?:ING)?|ERROR|FATAL) *(?:[\]:]\S*)? +\S+ | [a-z].* [a-z].* [a-z]/;

/** A level, a request or a place in the source, in lines that happen to have as many words. */
const SPACED_LOG_LINE =
  /\b(?:DEBUG|INFO|WARN(?:ING)?|ERROR)\b.* [a-z]{2}|\b(?:GET|POST) (?:\/|http)|\d:\d\d:\d\d.*[\]:] \w/;

export const patternAdvice = (line: string): Message =>
  say`Its first line is ${quote(line)}; to read a log, describe its lines in ${option("pattern")}.`;

const advisesDelimiter = (note: Message): boolean =>
  typeof note !== "string" && note.some((phrase) => isAdvice(phrase) && "delimiter" in phrase.options);

/** The notes of a table, with one more if it looks like a log in no known format. If it surely is, few others matter. */
export function withNoteOnUnknownLog({ bytes }: Head, { names, options, notes }: Detected): readonly Message[] {
  // Nearly all tables leave here, before any of the expressions is compiled.
  let spaces = 0;
  for (let at = 0; at < 200 && bytes[at] > 13; at++) if (bytes[at] === 32) spaces++;
  if (spaces < 2 || (names.length > 2 && options.header === true && !/\d:\d/.test(names.join()))) return notes;
  const text = decodeUtf8(bytes, 0, Math.min(bytes.length, BYTES_COMPARED));
  const linesOf = (whole: string): string[] =>
    whole.split(/[\r\n]+/, 20).filter((_, at, all) => at === 0 || at < all.length - 1);
  const lines = linesOf(text);
  // A quoted cell may hold delimiters and line ends.
  const rows = linesOf(text.replace(/"[^"]*"?/g, "x"));
  const isRagged = new Set(rows.map((row) => row.split(options.delimiter ?? ",").length)).size > 1;
  const startsMost = (pattern: RegExp, among = lines): boolean =>
    pattern.test(among[0]) && share(among, (line) => pattern.test(line)) > 0.5;
  const isSpaced = options.delimiter === "whitespace";
  const note = say`The input was read as csv, but looks like a log in no known format. ${patternAdvice(lines[0])}`;
  if (SURE_LOG_LINE.test(lines[0]) || (!isSpaced && startsMost(STAMPED_WORDS, rows)))
    return [note, ...notes.filter(advisesDelimiter)];
  return (isSpaced && startsMost(SPACED_LOG_LINE)) || ((names.length === 1 || isRagged) && startsMost(SENTENCE))
    ? [note, ...notes]
    : notes;
}
