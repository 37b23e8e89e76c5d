// Which names a file without a header takes from the files that it is read with.
//
//   a.csv         b.csv       c.csv
//   name,city     Cy,Oslo     from,to      Alone, the first lines of b and c are taken for names. That of b is a row,
//   Ann,Oslo      Di,Graz     Oslo,Graz    as it has a value that its column has elsewhere
import type { DialectEvidence } from "./dialect.js";
import type { SampleRecord } from "./sample.js";
import type { Shape } from "./shapes.js";
import { columnShapes, isTyped, shapeOf } from "./shapes.js";

/** What is kept of a file whose first line is data, or could be. */
export interface OpenHeading {
  /** Those that it has by itself. Columns at the end that are empty throughout have none. */
  readonly names: readonly string[];
  /** The first line, if it was taken for the names. */
  readonly doubtful: SampleRecord | undefined;
  /** For each column, named or not, the shape that most cells of the first rows have. */
  readonly shapes: readonly Shape[];
  /** Whether a row has a cell of the first line in its column. A header that is repeated whole is no such row. */
  readonly repeatsName: boolean;
}

/** The shapes that full inference gives depend on a cell's neighbours: `y` is a bool only in a file that has `n` too. */
const plainShapes = ({ fields }: SampleRecord): Shape[] => fields.map(shapeOf);

export function openHeadingOf(names: readonly string[], { header, top, rows }: DialectEvidence): OpenHeading {
  const isName = (field: string, at: number): boolean => field === names[at];
  return {
    names,
    doubtful: header === "none" ? undefined : top,
    shapes: columnShapes(
      rows.map((row) => ({ shapes: plainShapes(row) })),
      Math.max(names.length, top.fields.length),
    ),
    repeatsName: rows.some(({ fields }) => fields.some(isName) && fields.some((field, at) => field !== top.fields[at])),
  };
}

/** So many different cells of a column are kept, to be compared with a doubtful first line. */
const MOST_CELLS = 256;

/** The first rows of the files that have one header. */
interface Named {
  readonly names: readonly string[];
  readonly columns: readonly { readonly shapes: Set<Shape>; readonly cells: Set<string> }[];
}

function fits({ names, doubtful, shapes, repeatsName }: OpenHeading, { names: header, columns }: Named): boolean {
  // A column of text holds any cell, and one without values tells nothing.
  const fitsAll = (own: readonly Shape[]): boolean =>
    columns.every(({ shapes: held }, at) => {
      const shape = own[at] ?? "empty";
      return shape === "empty" || held.size === 0 || held.has(shape) || held.has("text");
    });
  if (names.length > columns.length || shapes.length < columns.length || !fitsAll(shapes)) return false;
  if (doubtful === undefined) return true;
  const lowerCase = new Set(header.map((name) => name.toLowerCase()));
  if (names.some((name) => lowerCase.has(name.toLowerCase())) || !fitsAll(plainShapes(doubtful))) return false;
  const isValue = ({ shapes: held, cells }: Named["columns"][number], at: number): boolean => {
    const [field, shape] = [doubtful.fields[at], doubtful.shapes[at]];
    if (shape !== "empty") return isTyped(shape) || cells.has(field);
    // A gap among numbers is a missing value, but R and pandas leave the first name of a header empty.
    return [...held].some(isTyped) && (at > 0 || field !== "");
  };
  return repeatsName || columns.some(isValue);
}

export class SharedHeaders {
  private readonly named = new Map<string, Named>();

  get isEmpty(): boolean {
    return this.named.size === 0;
  }

  add(names: readonly string[], rows: readonly SampleRecord[]): void {
    const key = JSON.stringify(names);
    const named = this.named.get(key) ?? {
      names,
      columns: names.map(() => ({ shapes: new Set<Shape>(), cells: new Set<string>() })),
    };
    this.named.set(key, named);
    for (const row of rows) {
      const shapes = plainShapes(row);
      for (const [at, column] of named.columns.entries()) {
        if ((shapes[at] ?? "empty") === "empty") continue;
        column.shapes.add(shapes[at]);
        if (column.cells.size < MOST_CELLS) column.cells.add(row.fields[at]);
      }
    }
  }

  /** Nothing if no header fits, or several do. */
  namesFor(heading: OpenHeading): readonly string[] | undefined {
    const fitting = [...this.named.values()].filter((named) => fits(heading, named));
    return fitting.length === 1 ? fitting[0].names : undefined;
  }
}
