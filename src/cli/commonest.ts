// The commonest values of a text column, as one line.

import { printable } from "../base/errors.js";
import { cutTo, widthOf } from "./layout.js";
import type { ColumnSummary } from "./summaries.js";

const MOST_SHOWN = 5;
const LONGEST_SHOWN = 40;

/** Never 0% of something, or 100% of less than all. */
function shareText(count: number, total: number): string {
  const percent = Math.round((100 * count) / total);
  return percent === 0 ? "<1%" : percent === 100 && count < total ? ">99%" : `${percent}%`;
}

/** As many whole entries as fit in `room`: `"card" 71%, "cash" 20%`. */
export function commonestText({ texts, totals }: ColumnSummary, room: number): string {
  if (texts === null) return "not counted";
  const top = texts.toSorted(([a, ofA], [b, ofB]) => ofB - ofA || (a < b ? -1 : 1)).slice(0, MOST_SHOWN);
  const longest = Math.min(LONGEST_SHOWN, room - ' "" >99%'.length);
  const entries = top.map(
    ([text, count]) =>
      `"${cutTo(printable(JSON.stringify(text).slice(1, -1)), longest)}" ${shareText(count, totals.count)}`,
  );
  while (entries.length > 1 && widthOf(entries.join(", ")) > room) entries.pop();
  return entries.join(", ");
}
