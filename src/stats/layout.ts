// Gives the columns of a file the types that grouping needs, where the options leave them open.
import type { ColumnPlan } from "../decode/field.js";
import { spelledPlan } from "../detect/spellings/choose.js";
import { sampleColumns } from "../detect/spellings/head-rows.js";
import { headRowsOf, spelledLayout } from "../detect/spellings/layout.js";
import { declarationOf } from "../formats/columns.js";
import type { Layout } from "../formats/plan.js";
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

const withColumns = (layout: Layout, replan: (column: ColumnPlan) => ColumnPlan): Layout => ({
  ...layout,
  plan: { ...layout.plan, columns: layout.plan.columns.map(replan) },
});

/** Stands in for `spelledLayout`, for all files of one reading. */
export function groupingLayout({ keys, measures }: Grouping): typeof spelledLayout {
  /** The first file with cells in a column decides for all. */
  const spellings = new Map<string | undefined, Spelling>();
  const isOpenMeasure = ({ name, type, chosen }: ColumnPlan): boolean =>
    measures.some((measure) => measure.name === name) &&
    (type === "auto" ? chosen === undefined : TYPES[type].kind === "text");

  return (detected, stated, body, isWhole) => {
    if (!isWhole) return undefined;
    const isFull = stated.infer === "full";
    const timed = withColumns(detected, (column) => {
      const every = keys.find(({ name }) => name === column.name)?.every;
      const { type: declared = "auto" } = declarationOf(stated, column.name ?? "", column.source);
      const isOpen = column.type === "auto" || (column.type === "string" && declared === "auto");
      return every !== undefined && isOpen ? asTimestamps(column, every, isFull) : column;
    });
    // Basic inference looks for the order of day and month only when a timestamp is declared.
    const seeksOrder = !isFull && keys.some(({ every }) => every !== undefined);
    const layout = spelledLayout(timed, seeksOrder ? { ...stated, types: "timestamp" } : stated, body, true) as Layout;
    const { plan } = layout;
    if (plan.columns.some((column) => isOpenMeasure(column) && !spellings.has(column.name))) {
      for (const [field, cells] of sampleColumns(headRowsOf(plan, body), (each) => isOpenMeasure(each.plan)))
        if (cells.length > 0 && !spellings.has(field.name))
          spellings.set(field.name, measureSpelling(cells, field.plan));
    }
    return withColumns(layout, (column) =>
      isOpenMeasure(column) ? spelledPlan(column, spellings.get(column.name) ?? MEASURE_SPELLINGS[0]) : column,
    );
  };
}
