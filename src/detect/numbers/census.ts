// Counts the cells of each numeric column by shape: the set of conventions that read a cell as a number.

import {
  DEFERRED,
  FOUND_MARKS,
  READS_ANY_COMMA,
  READS_ANY_POINT,
  READS_PLAIN,
  READS_POINT_COMMA,
  VALUES,
} from "../../base/abi.js";
import { byteOf } from "../../decode/scanner.js";
import type { WindowView } from "../../decode/window-view.js";
import { columnOptions, declarationOf } from "../../formats/columns.js";
import type { TableSettings } from "../../formats/options.js";
import type { Head } from "../../input/lines.js";
import { CSV_PIECE } from "../../kernel/csv-piece.js";
import { Lease } from "../../kernel/lease.js";
import { rulesBlock } from "../../kernel/rules-block.js";
import { Failure } from "../../values/grammar/numeral.js";
import { spell } from "../../values/grammar/spelling.js";
import { contentOf } from "../../values/grammar/token.js";
import { WITH_COMMA, WITH_POINT } from "../../values/marks.js";
import { statesConvention } from "../../values/options/convention.js";
import { type Rules, rulesFor } from "../../values/options/rules.js";
import { ALL_MARKERS, affixOf } from "../../values/spellings.js";
import { TYPES } from "../../values/types.js";
import { type Cells, columnKinds } from "../sample.js";
import { sum } from "../signs.js";

/** The grammar is slow, so it judges only this many of a column's unusual cells. The rest are left out. */
const MAX_UNUSUAL_CELLS = 64;

export class ColumnCensus {
  private readonly counts = new Map<number, number>();
  private unusualCells = 0;

  constructor(
    readonly name: string,
    readonly position: number,
    private readonly rules: Rules,
    /** Whether the numbers have a currency or % to look past. */
    readonly hasAffixes: boolean,
  ) {}

  /** How many filled cells have a shape that passes the test. */
  count(test: (shape: number) => boolean): number {
    let sum = 0;
    for (const [shape, count] of this.counts) if (test(shape)) sum += count;
    return sum;
  }

  /** A census of this column and `other`, which is the same column in another file. */
  joinedWith(other: ColumnCensus): ColumnCensus {
    const joined = new ColumnCensus(this.name, this.position, this.rules, this.hasAffixes || other.hasAffixes);
    for (const [shape, count] of [...this.counts, ...other.counts]) joined.add(shape, count);
    return joined;
  }

  addWindow(view: WindowView): void {
    const { kernel, window } = view;
    const spans = view.spansOf(this.position);
    if (this.hasAffixes) {
      // Each cell that is judged stands for those up to the next.
      const step = Math.ceil(window.rows / (this.unusualCells < MAX_UNUSUAL_CELLS / 2 ? MAX_UNUSUAL_CELLS : 2));
      for (let row = 0; row < window.rows; row += step, this.unusualCells++) {
        const token = view.isFault(spans, row) ? null : contentOf(view.text(spans, row), this.rules);
        if (token !== null) this.add(this.shapeOf(token.replace(/^\D+|\D+$/g, "")), step);
      }
      return;
    }
    kernel.useRules(rulesBlock(this.rules, "float"));
    const shapes = kernel.piece(CSV_PIECE).countShapes(spans.befores, spans.ends, window.rows);
    const first = (kernel.base + VALUES) >> 2;
    for (let at = first; at < first + 2 * shapes; at += 2) this.add(kernel.words[at], kernel.words[at + 1]);
    let row = view.nextSet(DEFERRED, 0);
    for (; row >= 0 && this.unusualCells++ < MAX_UNUSUAL_CELLS; row = view.nextSet(DEFERRED, row + 1)) {
      const token = contentOf(view.text(spans, row), this.rules);
      if (token !== null) this.add(this.shapeOf(token), 1);
    }
  }

  private add(written: number, count: number): void {
    // Amounts have commas between thousands unless something else is stated.
    const isPlainAmount = this.rules.syntax === "accounting" && (written & READS_POINT_COMMA) !== 0;
    const shape = isPlainAmount ? written | READS_PLAIN : written;
    this.counts.set(shape, (this.counts.get(shape) ?? 0) + count);
  }

  private shapeOf(token: string): number {
    const { syntax } = this.rules;
    return [...WITH_POINT, ...WITH_COMMA]
      .filter(({ marks }) => !(spell(token, rulesFor("float64", { syntax, ...marks })) instanceof Failure))
      .reduce((shape, { bit }) => shape | bit, 0);
  }
}

/** The counts of the head, or of the heads of several files. */
export interface Census {
  readonly columns: readonly ColumnCensus[];
  readonly rows: number;
  readonly delimiter: string | undefined;
  /** Whether commas stand between the fields, as they seldom do where numbers have decimal commas. */
  readonly splitsAtCommas: boolean;
}

/** A census that is still to be shown the rows. `addWindow` returns false once it knows enough. */
export interface OpenCensus extends Census {
  readonly addWindow: (view: WindowView) => boolean;
}

/** Rarer than one cell in this many, a spelling is a stray. */
const STRAY_RATIO = 100;

/** Whether this many cells are enough to count as the file's convention, and so to decide for other columns too. */
export const isHabit = (cells: number, { rows }: Census): boolean =>
  cells >= Math.min(rows, 2) && cells * STRAY_RATIO >= rows;

/** 1.5 and 0.250 */
export const needsPoint = (shape: number): boolean =>
  (shape & READS_ANY_POINT) !== 0 && (shape & READS_ANY_COMMA) === 0;

export const showsDecimalPoints = (census: Census): boolean =>
  census.rows > 0 &&
  isHabit(
    sum(census.columns, (column) => column.count(needsPoint)),
    census,
  );

/** A quick look at the bytes, which spares most files the census. Returns the kernel's FOUND_ flags. */
function findMarks(
  { bytes }: Head,
  { quote = '"', escape: escapeMark }: TableSettings,
  splitsAtCommas: boolean,
): number {
  if (splitsAtCommas && typeof escapeMark === "string") return FOUND_MARKS;
  return new Lease().use((kernel) => {
    const end = kernel.load(bytes);
    return kernel.piece(CSV_PIECE).mayHaveNumberMarks(kernel.text, end, byteOf(splitsAtCommas ? quote : ","));
  });
}

/**
 * A census of the numeric columns whose marks no option states, unless it could tell nothing. Columns that are not
 * wanted count too, as the convention is that of the whole file. `isPooled` is set for one of several files.
 */
export function openCensus(
  body: Head,
  options: TableSettings,
  names: readonly string[],
  sample: readonly Cells[],
  isPooled: boolean,
): OpenCensus | undefined {
  const splitsAtCommas = options.delimiter === "," && names.length > 1;
  const found = findMarks(body, options, splitsAtCommas);
  // Even plain numbers such as 0.5 can settle a doubt in later rows, or in another file.
  if (found === 0 && body.final && !isPooled) return undefined;
  const isFull = options.infer === "full";
  const kinds = columnKinds(sample, names.length);
  const columns = names.flatMap((name, position) => {
    const { type = "auto", ...own } = declarationOf(options, name, position);
    const {
      syntax,
      radix = 10,
      alphabet,
      sortable,
      missing = isFull ? ALL_MARKERS : undefined,
    } = columnOptions(options, own, type);
    const isAmount = ({ fields }: Cells): boolean =>
      /[^-\d., ]/.test(fields[position] ?? "") && Boolean(affixOf(fields[position].trim()));
    const hasAffixes =
      (isFull || syntax === "accounting") && /number|text/.test(kinds[position]) && sample.some(isAmount);
    const isNumeric =
      type === "auto"
        ? kinds[position] === "number" || kinds[position] === "empty" || hasAffixes
        : /integer|float|decimal/.test(TYPES[type].kind);
    const isFree = !statesConvention(own) && radix === 10 && alphabet === undefined && !sortable;
    if (!isNumeric || !isFree || syntax === "strict" || syntax === "literal") return [];
    return new ColumnCensus(name, position, rulesFor("float64", { syntax, missing }), hasAffixes && isFull);
  });
  const census = {
    columns,
    rows: 0,
    delimiter: options.delimiter,
    splitsAtCommas,
    addWindow(view: WindowView): boolean {
      for (const column of columns) column.addWindow(view);
      census.rows += view.window.rows;
      // Where only numbers such as 1.250 are in doubt, a few such as 0.5 settle it.
      return (found & FOUND_MARKS) !== 0 || ((found !== 0 || isPooled) && !showsDecimalPoints(census));
    },
  };
  return columns.length === 0 ? undefined : census;
}
