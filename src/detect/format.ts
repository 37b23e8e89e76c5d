// Which format an input has, by its first lines. A JSON document is refused, as it would pass for CSV.
import { locatedError } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import { FORMATS, formatOf } from "../formats/index.js";
import type { TableSettings } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { share } from "./signs.js";

/** An array of objects, or an object spread over lines. */
const JSON_DOCUMENT = /^\s*(?:\[\s*\{|\{[ \t]*[\r\n])\s*"[^"\n]*"\s*:/;
/** Brackets up to the first value, or an empty array. */
const JSON_ARRAY_START = /^\s*(?:\[\s*)+(?:(?:-?\d[\d.eE+-]*|null|true|false|"(?:[^"\\]|\\.)*")\s*[,\]]|\]\s*$)/;
const JSON_STRING_OR_WORD = /"(?:[^"\\]|\\.)*(?:"|\\?$)|null|true|false|NaN|Infinity/g;
/** Directives, one of which lists names between blanks. */
const W3C_START = /^(?:#.*[\r\n]|\s)*?#Fields:[^,;|\r\n]+(?![^\r\n])/;
const BYTES_COMPARED = 65536;
const LINES_COMPARED = 100;

function refusal(message: string): Error {
  return locatedError({ index: 0, code: "syntax", text: "", offset: 0, line: 1, message });
}

/** Whether the text is a JSON array or the start of one, or has one on each line. `[1],5` is a row of a table. */
function isJsonArray(text: string, isWhole: boolean): boolean {
  if (!text.trimStart().startsWith("[") || !JSON_ARRAY_START.test(text)) return false;
  // A text that is cut short may end in a part of a word.
  const structure = text.replace(JSON_STRING_OR_WORD, "0").slice(0, isWhole ? undefined : -"Infinity".length);
  // One number in brackets on each line is as likely a label or a footnote.
  if (!structure.includes(",") && structure.trim().includes("\n")) return false;
  let depth = 0;
  for (const char of structure) {
    if (char === "[" || char === "]") depth += char === "[" ? 1 : -1;
    else if (!(depth > 0 ? /[\s,\d.eE+\-{}:]/ : /[\s,]/).test(char)) return false;
  }
  return depth === 0 || !isWhole;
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
