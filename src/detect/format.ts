import { locatedError } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import { FORMATS, formatOf } from "../formats/index.js";
import type { TableSettings } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { share } from "./guesses.js";

/** An array of objects, or an object spread over lines. */
const JSON_DOCUMENT = /^\s*(?:\[\s*\{|\{[ \t]*[\r\n])\s*"[^"\n]*"\s*:/;
/** Directives, one of which lists names between blanks. */
const W3C_START = /^(?:#.*[\r\n]|\s)*?#Fields:[^,;|\r\n]+(?![^\r\n])/;
const BYTES_COMPARED = 65536;
const LINES_COMPARED = 100;

/** The format whose lines the input starts with. Of several, it is the first of those that most lines look like. */
export function detectFormat({ bytes }: Head, { comment }: TableSettings): string {
  const text = decodeUtf8(bytes, 0, Math.min(bytes.length, BYTES_COMPARED));
  if (text.includes("{") && JSON_DOCUMENT.test(text)) {
    const message =
      "the input is a JSON document, not JSON Lines: write one object a line, as jq -c '.[]' does for an array";
    throw locatedError({ index: 0, code: "syntax", text: "", offset: 0, line: 1, message });
  }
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
