// Which names a file without a header takes from the files that it is read with.
//
//   a.csv         b.csv       c.csv
//   name,city     Cy,Oslo     from,to      Alone, the first lines of b and c are taken for names. That of b is a row,
//   Ann,Oslo      Di,Graz     Oslo,Graz    as it has a value that its column has elsewhere
import { type CellKind, isTyped } from "../values/cell-kind.js";
import type { DialectEvidence } from "./detected.js";
import { columnKinds, type SampleRecord } from "./sample.js";

/** What is kept of a file whose first line is data, or could be. */
export interface OpenHeading {
  /** Those that it has by itself. Columns at the end that are empty throughout have none. */
  readonly names: readonly string[];
  /** The first line, if it was taken for the names. */
  readonly doubtful: SampleRecord | undefined;
  /** For each column, named or not, the kind that most cells of the first rows have. */
  readonly kinds: readonly CellKind[];
  /** Whether a row has a cell of the first line in its column. A header that is repeated whole is no such row. */
  readonly repeatsName: boolean;
}

export function openHeadingOf(names: readonly string[], { header, top, rows }: DialectEvidence): OpenHeading {
  const isName = (field: string, at: number): boolean => field === names[at];
  return {
    names,
    doubtful: header === "none" ? undefined : top,
    kinds: columnKinds(rows, Math.max(names.length, top.fields.length)),
    repeatsName: rows.some(({ fields }) => fields.some(isName) && fields.some((field, at) => field !== top.fields[at])),
  };
}

/** So many different cells of a column are kept, to be compared with a doubtful first line. */
const MOST_CELLS = 256;

/** The first rows of the files that have one header. */
interface Named {
  readonly names: readonly string[];
  readonly columns: readonly { readonly kinds: Set<CellKind>; readonly cells: Set<string> }[];
}

function fits({ names, doubtful, kinds, repeatsName }: OpenHeading, { names: header, columns }: Named): boolean {
  // A column of text holds any cell, and one without values tells nothing.
  const fitsAll = (own: readonly CellKind[]): boolean =>
    columns.every(({ kinds: held }, at) => {
      const kind = own[at] ?? "empty";
      return kind === "empty" || held.size === 0 || held.has(kind) || held.has("text");
    });
  if (names.length > columns.length || kinds.length < columns.length || !fitsAll(kinds)) return false;
  if (doubtful === undefined) return true;
  const lowerCase = new Set(header.map((name) => name.toLowerCase()));
  if (names.some((name) => lowerCase.has(name.toLowerCase())) || !fitsAll(doubtful.kinds)) return false;
  const isValue = ({ kinds: held, cells }: Named["columns"][number], at: number): boolean => {
    const [field, kind] = [doubtful.fields[at], doubtful.kinds[at]];
    if (kind !== "empty") return isTyped(kind) || cells.has(field);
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
      columns: names.map(() => ({ kinds: new Set<CellKind>(), cells: new Set<string>() })),
    };
    this.named.set(key, named);
    for (const row of rows) {
      const { kinds } = row;
      for (const [at, column] of named.columns.entries()) {
        if ((kinds[at] ?? "empty") === "empty") continue;
        column.kinds.add(kinds[at]);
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
