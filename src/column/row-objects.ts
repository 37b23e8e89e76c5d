// A table's rows as objects, a block of rows at a time. No code is generated, as a content security policy forbids it.

import type { CellReader } from "./cells.js";

export type RowObject = Record<string, unknown>;

/** A block's cells are few enough to stay in the processor's cache until its objects are made. */
const BLOCK_CELLS = 1 << 13;
/** A very wide table still takes this many rows of a column at once. */
const MIN_BLOCK_ROWS = 64;
/** From 128 keys on, `JSON.parse` makes a hash table, which is slow to copy. */
const MOST_INLINE_KEYS = 127;

/** What all rows with the same names have in common. */
interface Shape {
  /** The names, as V8's own copies of those strings. An assignment remembers no other as its key. */
  readonly keys: readonly string[];
  /** Copying an object that already owns each key makes "__proto__" an ordinary one, and gives all rows one layout. */
  readonly blank: RowObject;
}

/** The batches of a stream share it. It also keeps the rows' layout alive, and so the code that V8 compiled for that. */
let latestShape: Shape | undefined;

function shapeOf(names: readonly string[]): Shape {
  if (latestShape?.keys.length === names.length && latestShape.keys.every((key, at) => key === names[at]))
    return latestShape;
  const keys = names.map((name) => Object.keys({ [name]: null })[0]);
  const blank = Object.fromEntries(keys.map((key) => [key, null]));
  // V8 keeps the values of a parsed object inside it, and so in its copies. Otherwise a row takes two allocations.
  latestShape = { keys, blank: keys.length > MOST_INLINE_KEYS ? blank : JSON.parse(JSON.stringify(blank)) };
  return latestShape;
}

/**
 * V8 remembers one key for each assignment in the source. A loop's assignment sees all keys, and so looks each one up
 * every time. That is why the first columns have a line each.
 */
function objectOf({ keys, blank }: Shape, cells: readonly unknown[][], row: number): RowObject {
  const width = keys.length;
  const object = { ...blank };
  if (width > 0) object[keys[0]] = cells[0][row];
  if (width > 1) object[keys[1]] = cells[1][row];
  if (width > 2) object[keys[2]] = cells[2][row];
  if (width > 3) object[keys[3]] = cells[3][row];
  if (width > 4) object[keys[4]] = cells[4][row];
  if (width > 5) object[keys[5]] = cells[5][row];
  if (width > 6) object[keys[6]] = cells[6][row];
  if (width > 7) object[keys[7]] = cells[7][row];
  if (width > 8) object[keys[8]] = cells[8][row];
  if (width > 9) object[keys[9]] = cells[9][row];
  if (width > 10) object[keys[10]] = cells[10][row];
  if (width > 11) object[keys[11]] = cells[11][row];
  if (width > 12) object[keys[12]] = cells[12][row];
  if (width > 13) object[keys[13]] = cells[13][row];
  if (width > 14) object[keys[14]] = cells[14][row];
  if (width > 15) object[keys[15]] = cells[15][row];
  for (let column = 16; column < width; column++) object[keys[column]] = cells[column][row];
  return object;
}

function putObjects(shape: Shape, cells: readonly unknown[][], count: number, objects: RowObject[], at: number): void {
  for (let row = 0; row < count; row++) objects[at + row] = objectOf(shape, cells, row);
}

/** Puts the objects of the rows from `first` up to `end` at the start of `objects`. */
export type RowReader = (first: number, end: number, objects: RowObject[]) => void;

export function rowReader(names: readonly string[], readers: readonly CellReader[]): RowReader {
  const shape = shapeOf(names);
  const blockRows = Math.max(Math.floor(BLOCK_CELLS / (names.length || 1)), MIN_BLOCK_ROWS);
  // Starting with a null, all these arrays are of the one kind that holds any value.
  const cells = names.map((): unknown[] => [null]);
  return (first, end, objects) => {
    for (let start = first; start < end; start += blockRows) {
      const count = Math.min(blockRows, end - start);
      for (const [column, read] of readers.entries()) read(start, start + count, cells[column]);
      putObjects(shape, cells, count, objects, start - first);
    }
  };
}
