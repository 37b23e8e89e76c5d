// Lines that start with # or % above the table. They are skipped as lines, since they may have stray quotes.

import { decodeUtf8 } from "../base/utf8.js";
import { FieldSplitter } from "../formats/last-lines.js";
import { afterLine, isLineEnd } from "../input/lines.js";
import type { Draft } from "./draft.js";
import { judgeHeader } from "./header.js";
import { type Cells, kindsOf, widthOf } from "./sample.js";
import { commonest } from "./signs.js";

const MARKS = [..."#%"].map((mark) => mark.charCodeAt(0));

/** Where each leading line starts that may be a comment, and then where the first other line does. */
export function findComments(draft: Draft): number[] {
  const { stated, from } = draft;
  const head = draft.headFrom(0);
  const starts: number[] = [];
  const isOpen = stated.skipRows === undefined && stated.comment === undefined;
  for (let at = from; isOpen && at >= 0 && at < head.bytes.length; at = afterLine(head, at)) {
    if (isLineEnd(head.bytes[at])) continue;
    if (!MARKS.includes(head.bytes[at]) || head.bytes[at] !== head.bytes[starts[0] ?? at])
      return starts.length > 0 ? [...starts, at] : [from];
    // In `#1001,"two⏎lines"`, the second line belongs to a row, and so does not start the table.
    const line = decodeUtf8(head.bytes, at, Math.max(afterLine(head, at), at));
    if (line.split('"').length % 2 === 0 && /[,;\t|]"[^"]*$/.test(line)) return [...starts, at];
    starts.push(at);
  }
  return [from];
}

/**
 * Skips the comments, but for the last ones if they belong to the table after all, as its header or its first rows.
 *
 *   #id,name      #ff0000,5      # made by tool, v2    only this is a comment
 *   1,ann         red,7          x,y
 */
export function skipComments(draft: Draft, starts: readonly number[]): void {
  const { records, options, stated, input } = draft;
  const width = commonest(records.map(widthOf));
  const splitter = new FieldSplitter(options);
  const lineAt = (at: number): Cells => {
    const fields = splitter.split(input.bytes, starts[at], starts[at + 1]).cells;
    return { fields, kinds: kindsOf(fields, options) };
  };
  const last = starts.length - 1;
  const isAdjacent = afterLine(input, starts[last - 1]) === starts[last];
  // With spaces as the delimiter, or a single column, any remark may have the right width.
  const mayFitByChance =
    !isAdjacent || (stated.header === undefined && (width === 1 || options.delimiter === "whitespace"));
  const first = records.length === 0 ? undefined : judgeHeader(records[0], records.slice(1));
  const hasHeader =
    first === undefined || first.isPlain || ((stated.header ?? true) === true && first.isSure && first.isHeader);

  let [count, takesHeader] = [last, false];
  for (let at = last - 1; at >= 0 && !hasHeader && !takesHeader; at--) {
    const line = lineAt(at);
    const isRemark =
      /^(?:[#%]\s|%%|##)/.test(line.fields[0]) || (options.delimiter === "whitespace" && line.fields[0].length === 1);
    if (widthOf(line) === 1 && /^[#%] ?[-=]{3,}$/.test(line.fields[0])) continue;
    if (widthOf(line) !== width || (isRemark && mayFitByChance)) break;
    const { values, labels } = judgeHeader(line, records);
    const mayBeHeader = (stated.header ?? true) === true;
    if (stated.header === undefined ? values > 0 && isRemark : !mayBeHeader && labels > 0) break;
    [count, takesHeader] = [at, mayBeHeader && values === 0 && (labels > 0 || stated.header === undefined)];
  }
  if (count > 0) draft.skips(starts[0], starts[count], "as comments");
  if (count < last) draft.records = draft.sample(starts[count]);

  // As in "# x y" above rows of numbers, the last comment may have the names.
  if (stated.header !== undefined || !isAdjacent || !first?.values || (count < last && !takesHeader)) return;
  const { fields } = lineAt(last - 1);
  const words = [fields[0].replace(/^[#%]+/, ""), ...fields.slice(1)].map((word) => word.trim());
  const names = [words, words.join(" ").trim().split(/\s+/)].find((each) => each.length === width && each[0] !== "");
  if (names === undefined || (takesHeader && !/^[#%]+\s/.test(fields[0]))) return;
  const read = `Line ${draft.lineAt(starts[last - 1])} was read as ${takesHeader ? "names with their mark" : "a comment"}`;
  draft.doubts(read, "its words could be the names", draft.namesAdvice(names, starts[last]));
}
