// Gives the columns of a file the types that grouping needs, where the options leave them open.

import type { ColumnPlan } from "../decode/field.js";
import { spelledPlan } from "../detect/spellings/choose.js";
import { bytesOfHead, Sampler, visitColumns } from "../detect/spellings/head-rows.js";
import { declarationOf } from "../formats/columns.js";
import type { Layout } from "../formats/plan.js";
import { withColumns } from "../formats/plan.js";
import type { Replanner } from "../read/head-reader.js";
import type { Spelling } from "../values/spellings.js";
import { readerFor } from "../values/spellings.js";
import { TYPES } from "../values/types.js";
import type { Grouping } from "./spec.js";

/** What a column in `stats` may be. The first that reads the most cells is taken. */
const MEASURE_SPELLINGS: readonly Spelling[] = [
  { type: "auto" },
  { type: "duration" },
  { type: "timestamp" },
  { type: "bool" },
];

function measureSpelling(cells: readonly string[], { options }: ColumnPlan): Spelling {
  let best = { spelling: MEASURE_SPELLINGS[0], count: 0 };
  for (const spelling of MEASURE_SPELLINGS) {
    if (best.count === cells.length) break;
    const read = readerFor(spelling, options);
    // 0 and 1 are numbers, even beside a stray "true".
    const fits = (cell: string): boolean => read(cell) !== undefined && !(spelling.type === "bool" && /\d/.test(cell));
    const count = cells.filter(fits).length;
    if (count > best.count) best = { spelling, count };
  }
  return best.spelling;
}

/** Full inference gives milliseconds where they do. Finer digits cannot change the bucket, so they are dropped. */
function asTimestamps(column: ColumnPlan, every: bigint, isFull: boolean): ColumnPlan {
  const { unit = isFull && every % 1_000_000n === 0n ? "ms" : "ns", round = "floor" } = column.options;
  return { ...column, type: "timestamp", options: { ...column.options, unit, round } };
}

/** For all files of one reading. */
export function groupingReplanner({ keys, measures }: Grouping): Replanner {
  /** The first file with cells in a column decides for all. */
  const spellings = new Map<string, Spelling>();
  const isOpenMeasure = ({ name, type, chosen }: ColumnPlan): boolean =>
    measures.some((measure) => measure.name === name) &&
    (type === "auto" ? chosen === undefined : TYPES[type].kind === "text");
  const replanned = (layout: Layout, replan: (column: ColumnPlan) => ColumnPlan): Layout => ({
    ...layout,
    plan: withColumns(
      layout.plan,
      [...keys, ...measures].map(({ name }) => name),
      replan,
    ),
  });
  return {
    readsTimes: keys.some(({ every }) => every !== undefined),
    beforeSpellings: (layout, stated) =>
      replanned(layout, (column) => {
        const every = keys.find(({ name }) => name === column.name)?.every;
        const { type: declared = "auto" } = declarationOf(stated, column.name, column.source);
        const isOpen = column.type === "auto" || (column.type === "string" && declared === "auto");
        return every !== undefined && isOpen ? asTimestamps(column, every, stated.infer === "full") : column;
      }),
    afterSpellings(layout, rows) {
      if (layout.plan.columns.some((column) => isOpenMeasure(column) && !spellings.has(column.name))) {
        const sampler = new Sampler(bytesOfHead(rows), (field) => isOpenMeasure(field.plan));
        visitColumns(rows, sampler.visit);
        for (const [name, { field, cells }] of sampler.samples)
          if (cells.length > 0 && !spellings.has(name)) spellings.set(name, measureSpelling(cells, field.plan));
      }
      return replanned(layout, (column) =>
        isOpenMeasure(column) ? spelledPlan(column, spellings.get(column.name) ?? MEASURE_SPELLINGS[0]) : column,
      );
    },
  };
}
