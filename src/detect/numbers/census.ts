// Counts the cells of each numeric column by shape: the set of conventions that read a cell as a number.

import { DEFERRED, FOUND_MARKS, READS_PLAIN, READS_POINT_COMMA, VALUES } from "../../base/abi.js";
import { byteOf } from "../../decode/scanner.js";
import type { WindowView } from "../../decode/window-view.js";
import type { TableSettings } from "../../formats/options.js";
import type { Head } from "../../input/lines.js";
import { CSV_PIECE } from "../../kernel/csv-piece.js";
import { Lease } from "../../kernel/lease.js";
import { rulesBlock } from "../../kernel/rules-block.js";
import { Failure } from "../../values/grammar/numeral.js";
import { spell } from "../../values/grammar/spelling.js";
import { contentOf } from "../../values/grammar/token.js";
import { WITH_COMMA, WITH_POINT } from "../../values/marks.js";
import { type Rules, rulesFor } from "../../values/options/rules.js";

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

/** A quick look at the bytes, which spares most files the census. Returns the kernel's FOUND_ flags. */
export function findMarks({ bytes }: Head, { delimiter, quote = '"', escape: escapeMark }: TableSettings): number {
  const splitsAtCommas = delimiter === ",";
  if (splitsAtCommas && typeof escapeMark === "string") return FOUND_MARKS;
  return new Lease().use((kernel) => {
    const end = kernel.load(bytes);
    return kernel.piece(CSV_PIECE).mayHaveNumberMarks(kernel.text, end, byteOf(splitsAtCommas ? quote : ","));
  });
}
