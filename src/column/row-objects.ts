// A table's rows as objects, a block of rows at a time. No code is generated, as a content security policy forbids it.

import type { CellReader } from "./cells.js";

export type RowObject = Record<string, unknown>;

/** A block's cells are few enough to stay in the processor's cache until its objects are made. */
const BLOCK_CELLS = 1 << 13;
/** A very wide table still takes this many rows of a column at once. */
const MIN_BLOCK_ROWS = 64;
/** From 128 keys on, `JSON.parse` makes a hash table, which is slow to copy. */
const MOST_INLINE_KEYS = 127;

/** Copying an object that already owns each key makes "__proto__" an ordinary one, and gives all rows one shape. */
function blankRow(names: readonly string[]): RowObject {
  const blank = Object.fromEntries(names.map((name) => [name, null]));
  // V8 keeps the values of a parsed object inside it, and so in its copies. Otherwise a row takes two allocations.
  return names.length > MOST_INLINE_KEYS ? blank : JSON.parse(JSON.stringify(blank));
}

export class RowMaker {
  /** The most rows that one call of `make` takes. */
  readonly blockRows: number;
  private readonly blank: RowObject;
  private readonly names: readonly string[];
  /** The cells of the current block, by column. */
  private readonly cells: unknown[][];

  constructor(
    names: readonly string[],
    private readonly readers: readonly CellReader[],
  ) {
    this.blockRows = Math.max(Math.floor(BLOCK_CELLS / (names.length || 1)), MIN_BLOCK_ROWS);
    this.blank = blankRow(names);
    // An assignment remembers a key only if it is V8's own copy of that string, as those of `Object.keys` are.
    this.names = names.map((name) => Object.keys({ [name]: null })[0]);
    this.cells = names.map(() => [null]);
  }

  /** Puts the objects of the rows from `first` up to `end` into `objects`, from the index `at` on. */
  make(first: number, end: number, objects: RowObject[], at: number): void {
    for (const [column, read] of this.readers.entries()) read(first, end, this.cells[column]);
    for (let row = 0; row < end - first; row++) objects[at + row] = this.objectOf(row);
  }

  /**
   * V8 remembers one key for each assignment in the source. A loop's assignment sees all keys, and so looks each one
   * up every time. That is why the first columns have a line each.
   */
  private objectOf(row: number): RowObject {
    const { names, cells } = this;
    const width = names.length;
    const object = { ...this.blank };
    if (width > 0) object[names[0]] = cells[0][row];
    if (width > 1) object[names[1]] = cells[1][row];
    if (width > 2) object[names[2]] = cells[2][row];
    if (width > 3) object[names[3]] = cells[3][row];
    if (width > 4) object[names[4]] = cells[4][row];
    if (width > 5) object[names[5]] = cells[5][row];
    if (width > 6) object[names[6]] = cells[6][row];
    if (width > 7) object[names[7]] = cells[7][row];
    if (width > 8) object[names[8]] = cells[8][row];
    if (width > 9) object[names[9]] = cells[9][row];
    if (width > 10) object[names[10]] = cells[10][row];
    if (width > 11) object[names[11]] = cells[11][row];
    if (width > 12) object[names[12]] = cells[12][row];
    if (width > 13) object[names[13]] = cells[13][row];
    if (width > 14) object[names[14]] = cells[14][row];
    if (width > 15) object[names[15]] = cells[15][row];
    for (let column = 16; column < width; column++) object[names[column]] = cells[column][row];
    return object;
  }
}
