// The commonest values of a text column, as one line.

import { printable } from "../base/errors.js";
import type { TextCounts } from "../stats/text-counts.js";
import { cutTo, widthOf } from "./layout.js";

const MOST_SHOWN = 5;
const LONGEST_SHOWN = 40;

/** Never 0% of something, or 100% of less than all. */
function shareText(count: number, total: number): string {
  const percent = Math.round((100 * count) / total);
  return percent === 0 ? "<1%" : percent === 100 && count < total ? ">99%" : `${percent}%`;
}

/**
 * `total` is the number of the column's values. Those that a pipe gave before the column became text are not in `counts`,
 * and a "~" says so.
 */
export function distinctText(counts: TextCounts, total: number): string {
  if (counts === null) return "many";
  return `${markOf(counts, total)}${counts.size}`;
}

function markOf(counts: ReadonlyMap<string, number>, total: number): string {
  return [...counts.values()].reduce((sum, count) => sum + count, 0) < total ? "~" : "";
}

/** As many whole entries as fit in `room`: `"card" 71%, "cash" 20%`. */
export function commonestText(counts: TextCounts, total: number, room: number): string {
  if (counts === null) return "not counted";
  const mark = markOf(counts, total);
  const top = [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || (a < b ? -1 : 1)).slice(0, MOST_SHOWN);
  const longest = Math.min(LONGEST_SHOWN, room - ' "" ~>99%'.length);
  const entries = top.map(
    ([text, count]) =>
      `"${cutTo(printable(JSON.stringify(text).slice(1, -1)), longest)}" ${mark}${shareText(count, total)}`,
  );
  while (entries.length > 1 && widthOf(entries.join(", ")) > room) entries.pop();
  return entries.join(", ");
}
