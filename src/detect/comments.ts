// Lines that start with # or % above the table. They are skipped as lines, since they may have stray quotes.

import { advice } from "../base/advice.js";
import { decodeUtf8 } from "../base/utf8.js";
import { FieldSplitter } from "../formats/last-lines.js";
import { afterLine, isLineEnd } from "../input/lines.js";
import type { Draft } from "./draft.js";
import { type HeaderVerdict, judgeHeader } from "./header.js";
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

/** The lines that may be comments, and what stands below them. */
interface Block {
  readonly draft: Draft;
  readonly count: number;
  readonly cellsOf: (at: number) => Cells;
  /** The table's usual number of fields, and the verdict on its first record as a header. */
  readonly width: number;
  readonly first: HeaderVerdict | undefined;
  /** Whether no blank line comes between the block and the table. */
  readonly isAdjacent: boolean;
}

/**
 * How many of the lines are comments. The last ones may belong to the table after all, as its header or its first rows.
 *
 *   #id,name      #ff0000,5      # made by tool, v2    only this is a comment
 *   1,ann         red,7          x,y
 */
function countComments(block: Block): { comments: number; hasHeader: boolean } {
  const { draft, count, cellsOf, width, first, isAdjacent } = block;
  const { header } = draft.stated;
  const { mayHaveHeader } = draft;
  if (first === undefined || first.isPlain || (mayHaveHeader && first.isSure && first.isHeader))
    return { comments: count, hasHeader: false };
  const isSpaced = draft.options.delimiter === "whitespace";
  // With spaces as the delimiter, or a single column, any remark may have the right width.
  const mayFitByChance = !isAdjacent || (header === undefined && (width === 1 || isSpaced));
  // A stated header that is not below the block is in it. Above further remarks, it must not look like one itself.
  const hasHeaderInBlock = header === true && first.isSure && !first.isHeader;
  let isAboveRemarks = false;
  let comments = count;
  for (let at = count - 1; at >= 0; at--) {
    const line = cellsOf(at);
    const isRuler = widthOf(line) === 1 && /^[#%] ?[-=]{3,}$/.test(line.fields[0]);
    if (isRuler) continue;
    const isRemark = /^(?:[#%]\s|%%|##)/.test(line.fields[0]) || (isSpaced && line.fields[0].length === 1);
    if (widthOf(line) !== width || (isRemark && (mayFitByChance || isAboveRemarks))) {
      if (!hasHeaderInBlock) break;
      isAboveRemarks = true;
      continue;
    }
    const { values, labels } = judgeHeader(line, draft.records);
    if (header === undefined ? values > 0 && isRemark : !mayHaveHeader && labels > 0) break;
    comments = at;
    if (mayHaveHeader && values === 0 && (labels > 0 || header === undefined)) return { comments, hasHeader: true };
  }
  return { comments, hasHeader: false };
}

/** As in "# x y" above rows of numbers, the last line may have the names after its mark. */
function doubtNames({ draft, count, cellsOf, width }: Block, starts: readonly number[], isHeader: boolean): void {
  const { fields } = cellsOf(count - 1);
  const words = [fields[0].replace(/^[#%]+/, ""), ...fields.slice(1)].map((word) => word.trim());
  const names = [words, words.join(" ").trim().split(/\s+/)].find((each) => each.length === width && each[0] !== "");
  if (names === undefined || (isHeader && !/^[#%]+\s/.test(fields[0]))) return;
  const read = `Line ${draft.lineAt(starts[count - 1])} was read as ${isHeader ? "names with their mark" : "a comment"}`;
  draft.doubts(read, "its words could be the names", draft.namesAdvice(names, starts[count]));
}

/** Skips the comments among the lines that `findComments` found. The draft has the records below those lines. */
export function skipComments(draft: Draft, starts: readonly number[]): void {
  const { records, options, stated, input } = draft;
  const splitter = new FieldSplitter(options);
  const cellsOf = (at: number): Cells => {
    const fields = splitter.split(input.bytes, starts[at], starts[at + 1]).cells;
    return { fields, kinds: kindsOf(fields, options) };
  };
  const count = starts.length - 1;
  const first = records.length === 0 ? undefined : judgeHeader(records[0], records.slice(1));
  const isAdjacent = afterLine(input, starts[count - 1]) === starts[count];
  const block = { draft, count, cellsOf, first, isAdjacent, width: commonest(records.map(widthOf)) ?? 0 };
  const { comments, hasHeader } = countComments(block);
  if (comments > 0) draft.skips(starts[0], starts[comments], "as comments");
  if (comments < count) draft.records = draft.sample(starts[comments]);
  if (count - comments > 1 && /^[#%]\s\D/.test(cellsOf(count - 1).fields[0])) {
    const read = `The lines from ${draft.lineAt(starts[comments])} on were read as the table`;
    draft.doubts(read, "the first could be comments", advice({ skipRows: draft.lineAt(starts[count]) - 1 }));
  }
  const startsWithValues = isAdjacent && first !== undefined && first.values > 0;
  if (stated.header === undefined && startsWithValues && (comments === count || hasHeader))
    doubtNames(block, starts, hasHeader);
}
