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
  /** The first line, if it was taken for names. */
  readonly names: readonly string[] | undefined;
  /** For each column, the shape that most cells of the first rows have. */
  readonly shapes: readonly Shape[];
  /** Whether a row has one of `names` in its column. */
  readonly repeatsName: boolean;
}

export function openHeadingOf(names: readonly string[], { header, rows }: DialectEvidence): OpenHeading {
  return {
    names: header === "none" ? undefined : names,
    shapes: columnShapes(rows, names.length),
    repeatsName: rows.some(({ fields }) => fields.some((field, at) => field === names[at])),
  };
}

/** So many different cells of a column are kept, to be compared with a doubtful first line. */
const MOST_CELLS = 256;

/** The first rows of the files that have one header. */
interface Named {
  readonly names: readonly string[];
  readonly columns: readonly { readonly shapes: Set<Shape>; readonly cells: Set<string> }[];
}

function fits({ names, shapes, repeatsName }: OpenHeading, { names: header, columns }: Named): boolean {
  // A column of text holds any cell, and one without values tells nothing.
  const fitsColumn = (shape: Shape, at: number): boolean =>
    shape === "empty" ||
    columns[at].shapes.size === 0 ||
    columns[at].shapes.has(shape) ||
    columns[at].shapes.has("text");
  if (shapes.length !== columns.length || !shapes.every(fitsColumn)) return false;
  if (names === undefined) return true;
  const lowerCase = new Set(header.map((name) => name.toLowerCase()));
  if (names.some((name) => lowerCase.has(name.toLowerCase())) || !names.map(shapeOf).every(fitsColumn)) return false;
  return repeatsName || names.some((name, at) => isTyped(shapeOf(name)) || columns[at].cells.has(name));
}

export class SharedHeaders {
  private readonly named = new Map<string, Named>();

  add(names: readonly string[], rows: readonly SampleRecord[]): void {
    const key = JSON.stringify(names);
    const named = this.named.get(key) ?? {
      names,
      columns: names.map(() => ({ shapes: new Set<Shape>(), cells: new Set<string>() })),
    };
    this.named.set(key, named);
    for (const { fields, shapes } of rows) {
      for (const [at, column] of named.columns.entries()) {
        if ((shapes[at] ?? "empty") === "empty") continue;
        column.shapes.add(shapes[at]);
        if (column.cells.size < MOST_CELLS) column.cells.add(fields[at]);
      }
    }
  }

  /** Nothing if no header fits, or several do. */
  namesFor(heading: OpenHeading): readonly string[] | undefined {
    const fitting = [...this.named.values()].filter((named) => fits(heading, named));
    return fitting.length === 1 ? fitting[0].names : undefined;
  }
}
