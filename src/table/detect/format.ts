import { locatedError } from "../../errors.js";
import { decodeUtf8 } from "../../input/utf8.js";
import { FORMATS, formatOf } from "../formats/index.js";
import type { TableSettings } from "../options.js";
import { share } from "./guesses.js";
import type { Head } from "./head.js";

/** An array of objects, or an object spread over lines. */
const JSON_DOCUMENT = /^\s*(?:\[\s*\{|\{[ \t]*[\r\n])\s*"[^"\n]*"\s*:/;
const BYTES_COMPARED = 65536;
const LINES_COMPARED = 100;

/** The format whose lines the input starts with. Of several, it is the one that most lines look like. */
export function detectFormat({ bytes }: Head, { comment }: TableSettings): string {
  let end = 0;
  for (let lines = 0; lines < LINES_COMPARED && end < Math.min(bytes.length, BYTES_COMPARED); end++) {
    if (bytes[end] === 10) lines++;
  }
  const text = decodeUtf8(bytes, 0, end);
  if (JSON_DOCUMENT.test(text)) {
    const message =
      "the input is a JSON document, not JSON Lines: write one object a line, as jq -c '.[]' does for an array";
    throw locatedError({ index: 0, code: "syntax", text: "", offset: 0, line: 1, message });
  }
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim() !== "" && line[0] !== comment);
  let [best, bestShare] = ["csv", 0];
  for (const format of Object.keys(FORMATS)) {
    const { recogniser } = formatOf(format);
    if (recogniser === undefined) continue;
    const matching = share(lines, (line) => recogniser.line.test(line));
    if (matching <= bestShare) continue;
    const startsLikeIt = recogniser.line.test(lines[0]) && (recogniser.firstLine?.test(lines[0]) ?? true);
    if (startsLikeIt || matching > recogniser.share) [best, bestShare] = [format, matching];
  }
  return best;
}
