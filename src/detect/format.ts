// Which format an input has, by its first lines. What is neither a known log nor a table must not pass for one.
import { isAdvice, type Message, option, say } from "../base/advice.js";
import { locatedError, quote } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import { FORMATS, formatOf } from "../formats/index.js";
import type { TableSettings } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import type { Detected } from "./detected.js";
import { share } from "./signs.js";

/** An array of objects, or an object spread over lines. */
const JSON_DOCUMENT = /^\s*(?:\[\s*\{|\{[ \t]*[\r\n])\s*"[^"\n]*"\s*:/;
/** An array of numbers, strings or arrays. It closes where the input ends, unlike `[1,2]` in the first cell of a table. */
const JSON_ARRAY = /^\s*(?:\[\s*)+(?:(?:-?\d[\d.eE+-]*|null|true|false|"(?:[^"\\]|\\.)*")\s*[,\]]|\]\s*$)/;
/** Directives, one of which lists names between blanks. */
const W3C_START = /^(?:#.*[\r\n]|\s)*?#Fields:[^,;|\r\n]+(?![^\r\n])/;
const BYTES_COMPARED = 65536;
const LINES_COMPARED = 100;

function refusal(message: string): Error {
  return locatedError({ index: 0, code: "syntax", text: "", offset: 0, line: 1, message });
}

/** Whether the text is one JSON array or the start of one, or has one on each line. */
function isJsonArray(text: string, isWhole: boolean): boolean {
  if (!text.trimStart().startsWith("[") || !JSON_ARRAY.test(text)) return false;
  const values = text.replace(/"(?:[^"\\]|\\.)*(?:"|\\?$)|null|true|false|NaN|Infinity/g, "0");
  const structure = isWhole ? values : values.replace(/\w+$/, "");
  // One number in brackets is as likely a label or a footnote.
  const hasList = structure.includes(",") || !structure.trim().includes("\n");
  return (
    hasList &&
    !/[^\d\s,.eE+\-[\]{}:]|\] *,? *[^\s,[\]{}].*\n[ \t]*\[|\] *\d/.test(structure) &&
    (!isWhole || /\]\s*$/.test(structure))
  );
}

/** The format whose lines the input starts with. Of several, it is the first of those that most lines look like. */
export function detectFormat({ bytes, final }: Head, { comment }: TableSettings): string {
  const text = decodeUtf8(bytes, 0, Math.min(bytes.length, BYTES_COMPARED));
  if (text.includes("{") && JSON_DOCUMENT.test(text))
    throw refusal(
      "the input is a JSON document, not JSON Lines: write one object a line, as jq -c '.[]' does for an array",
    );
  if (isJsonArray(text, final && bytes.length <= BYTES_COMPARED))
    throw refusal(
      "the input is a JSON array, not a table: write its rows as CSV, as jq -r '.[] | @csv' does for an array of arrays",
    );
  if (comment !== "#" && text.includes("#Fields:") && W3C_START.test(text)) return "w3c";
  let lines: string[] | undefined;
  let [best, bestShare] = ["csv", 0];
  for (const format in FORMATS) {
    const { recogniser } = formatOf(format);
    // Most tables have none of the marks, so no expression is compiled for them.
    if (recogniser === undefined || !text.includes(recogniser.mark)) continue;
    lines ??= text.split(/\r\n?|\n/, LINES_COMPARED).filter((line) => line.trim() !== "" && line[0] !== comment);
    const matching = share(lines, (line) => recogniser.line.test(line));
    if (matching <= bestShare) continue;
    const startsLikeIt = recogniser.line.test(lines[0]) && (recogniser.firstLine?.test(lines[0]) ?? true);
    if (startsLikeIt || matching > recogniser.share) [best, bestShare] = [format, matching];
  }
  return best;
}

const LOG_BYTES_COMPARED = 4096;
/** "10:00:00,123 INFO started", or a request as web servers log it: a first line like that needs no other evidence. */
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

export const adviceOn = (line: string): Message =>
  say`Its first line is ${quote(line)}; to read a log, describe its lines in ${option("pattern")}.`;

const advisesDelimiter = (note: Message): boolean =>
  typeof note !== "string" && note.some((phrase) => isAdvice(phrase) && "delimiter" in phrase.options);

/** The notes of a table, with one more if it looks like a log in no known format. If it surely is, few others matter. */
export function withNoteOnUnknownLog({ bytes }: Head, { names, options, notes }: Detected): readonly Message[] {
  let spaces = 0;
  for (let at = 0; at < 200 && bytes[at] > 13; at++) if (bytes[at] === 32) spaces++;
  if (spaces < 2 || (names.length > 2 && options.header === true && !/\d:\d/.test(names.join()))) return notes;
  const text = decodeUtf8(bytes, 0, Math.min(bytes.length, LOG_BYTES_COMPARED));
  const linesOf = (whole: string): string[] =>
    whole.split(/[\r\n]+/, 20).filter((_, at, all) => at === 0 || at < all.length - 1);
  const lines = linesOf(text);
  // A quoted cell may hold delimiters and line ends.
  const rows = linesOf(text.replace(/"[^"]*"?/g, "x"));
  const isRagged = new Set(rows.map((row) => row.split(options.delimiter ?? ",").length)).size > 1;
  const startsMost = (pattern: RegExp, among = lines): boolean =>
    pattern.test(among[0]) && share(among, (line) => pattern.test(line)) > 0.5;
  const isSpaced = options.delimiter === "whitespace";
  const note = say`The input was read as csv, but looks like a log in no known format. ${adviceOn(lines[0])}`;
  if (SURE_LOG_LINE.test(lines[0]) || (!isSpaced && startsMost(STAMPED_WORDS, rows)))
    return [note, ...notes.filter(advisesDelimiter)];
  return (isSpaced && startsMost(SPACED_LOG_LINE)) || ((names.length === 1 || isRagged) && startsMost(SENTENCE))
    ? [note, ...notes]
    : notes;
}
