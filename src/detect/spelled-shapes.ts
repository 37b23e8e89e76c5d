// The shapes of cells under `infer: "full"`, for which more spellings are typed.
import { affixOf, BOOL_WORD, bestSpelling, MARKERS } from "../values/spellings.js";
import type { SampleRecord } from "./sample.js";
import { columnShapes, type Shape } from "./shapes.js";

function spelledShape(cell: string, isFirst: boolean): Shape {
  if (MARKERS.includes(cell)) return "empty";
  // Above yes and no, y is a name.
  if (BOOL_WORD.test(cell)) return isFirst && cell.length === 1 ? "text" : "bool";
  if (!/\d/.test(cell)) return "text";
  if (affixOf(cell) !== undefined) return "number";
  const type = bestSpelling([cell], [], { options: {}, hasOpenMarks: true }, 1)?.type;
  return type === undefined ? "text" : type === "auto" ? "number" : "date";
}

/** A cell changes only to the shape of its column: "No" above numbers is still a name. */
export function withSpelledShapes(records: readonly SampleRecord[]): SampleRecord[] {
  const spelled = records.map(({ fields, shapes }, row) => ({
    shapes: shapes.map((shape, at) => (shape === "text" ? spelledShape(fields[at].trim(), row === 0) : shape)),
  }));
  const usual = columnShapes(spelled, Math.max(...records.map(({ fields }) => fields.length)));
  return records.map((record, row) => ({
    ...record,
    shapes: spelled[row].shapes.map((shape, at) =>
      shape === usual[at] || (shape === "empty" && usual[at] !== "text") ? shape : record.shapes[at],
    ),
  }));
}
