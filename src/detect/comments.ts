// Lines that start with # or % above the table. They are skipped as lines, since they may have stray quotes.

import { decodeUtf8, encodeUtf8 } from "../base/utf8.js";
import type { Dialect } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { afterLine, isLineEnd, partOf } from "../input/lines.js";
import { commonest } from "./guesses.js";
import { evidenceOn, isPlainlyNames } from "./header-evidence.js";
import { readSample, type SampleRecord } from "./sample.js";

const MARKS = [..."#%"].map((mark) => mark.charCodeAt(0));

/** Where each of the leading comment lines starts, and then where the first other line does. Empty without any. */
export function leadingComments(head: Head): number[] {
  const starts: number[] = [];
  for (let at = 0; at >= 0 && at < head.bytes.length; at = afterLine(head, at)) {
    if (isLineEnd(head.bytes[at])) continue;
    starts.push(at);
    if (!MARKS.includes(head.bytes[at])) return starts.length > 1 ? starts : [];
  }
  return [];
}

export interface Comments {
  /** Where the lines that are not comments start. */
  readonly end: number;
  /** The words of the last comment, if the rows have as many fields and no header. */
  readonly names: string[] | undefined;
}

/**
 * Decides whether the last of the comment lines belong to the table after all, as its header or its first rows.
 *
 *   #id,name      #ff0000,5      # made by tool, v2    only this is a comment
 *   1,ann         red,7          x,y
 */
export function settleComments(
  head: Head,
  starts: readonly number[],
  dialect: Dialect,
  rows: readonly SampleRecord[],
): Comments {
  const width = commonest(rows.map(({ fields }) => fields.length));
  let next = starts.length - 1;
  const evidence = rows.length === 0 ? undefined : evidenceOn(rows[0], rows.slice(1));
  if (evidence === undefined || isPlainlyNames(evidence) || (evidence.data === 0 && !evidence.isDoubtful))
    return { end: starts[next], names: undefined };
  const text = decodeUtf8(head.bytes, starts[next - 1], starts[next]);
  const isAdjacent = !/\n\r?\n|\r\r/.test(text);
  const [words] = readSample({ bytes: encodeUtf8(text.replace(/^[#%]+\s*/, "")), final: true }, dialect, 1).records;
  const offered = [
    words?.fields ?? [],
    text
      .replace(/^[#%]+/, "")
      .trim()
      .split(/\s+/),
  ].find((each) => each.length === width);
  const names = isAdjacent && evidence.data > 0 ? offered?.map((name) => name.trim()) : undefined;

  let end = starts[next];
  for (; next > 0; next--) {
    const [line] = readSample(partOf(head, starts[next - 1], starts[next]), dialect, 1).records;
    // With spaces as the delimiter, or a single column, any remark may have the right width.
    const isRemark =
      /^(?:[#%]\s|%%|##)/.test(line?.fields[0] ?? "") ||
      (dialect.delimiter === "whitespace" && /^[#%]+$/.test(line?.fields[0]));
    if (line?.fields.length === 1 && /^[#%] ?[-=]{3,}$/.test(line.fields[0])) continue;
    if (line === undefined || line.fields.length !== width) break;
    if (isRemark && (width === 1 || dialect.delimiter === "whitespace" || !isAdjacent)) break;
    const { data } = evidenceOn(line, rows);
    if (data > 0 && isRemark) break;
    if (data === 0) return { end: starts[next - 1], names: isRemark ? names : undefined };
    end = starts[next - 1];
  }
  return { end, names: end === starts.at(-1) ? names : undefined };
}
