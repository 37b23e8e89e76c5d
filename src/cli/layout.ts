// Tables for people: aligned, and cut into blocks of columns that fit the terminal.
import { lazily } from "../base/advice.js";
import { printable } from "../base/errors.js";

export interface ShownColumn {
  /** The heading, and then a cell for each row. */
  readonly cells: readonly string[];
  readonly alignsRight: boolean;
  /** Whether the cells were made to fit already. */
  readonly isFitted?: boolean;
}

const GAP = "  ";
const wideCharacters = lazily(
  () => /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu,
);

/** East Asian characters and emoji take two places, and combining marks none. */
export function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : [...text.replace(/\p{M}/gu, "").replace(wideCharacters(), "  ")].length;
}

/** Lines in a pipe or a file can be of any length, unless COLUMNS says otherwise. */
export function terminalWidth(): number {
  return (process.stdout.isTTY && process.stdout.columns) || Number(process.env.COLUMNS) || Infinity;
}

export function cutTo(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = "";
  for (const character of text) {
    if (widthOf(kept + character) >= width) break;
    kept += character;
  }
  return `${kept}…`;
}

/** Long names often differ only at the end, so they lose their middle: `temperature_of_…_north`. */
export function cutName(name: string, width: number): string {
  if (widthOf(name) <= width) return name;
  const end = [...name].slice(-Math.floor(width / 3)).join("");
  return cutTo(name.slice(0, -end.length), width - widthOf(end)) + end;
}

function padded({ cells, alignsRight, isFitted }: ShownColumn, mostWidth: number): { cells: string[]; width: number } {
  // A number that is cut short would be another number.
  const shown = cells.map((cell, row) =>
    isFitted || (alignsRight && row > 0) ? cell : (row === 0 ? cutName : cutTo)(printable(cell), mostWidth),
  );
  const width = shown.reduce((most, cell) => Math.max(most, widthOf(cell)), 0);
  const pad = (cell: string): string => {
    const blanks = " ".repeat(width - widthOf(cell));
    return alignsRight ? blanks + cell : cell + blanks;
  };
  return { cells: shown.map(pad), width };
}

/**
 * The table's lines, in blocks of columns that fit the terminal. The first `keys` columns are repeated in every block.
 */
export function tableLines(columns: readonly ShownColumn[], keys: number): string[] {
  const room = terminalWidth();
  const mostWidth = Math.max(Math.floor(room / Math.max(keys + 1, 2)) - GAP.length, 8);
  const all = columns.map((column) => padded(column, mostWidth));
  const blocks = [all.slice(0, keys)];
  for (const column of all.slice(keys)) {
    const block = blocks[blocks.length - 1];
    const used = block.reduce((sum, { width }) => sum + width + GAP.length, 0);
    if (block.length > keys && used + column.width > room) blocks.push([...all.slice(0, keys), column]);
    else block.push(column);
  }
  const linesOf = (block: typeof all): string[] =>
    (block[0]?.cells ?? []).map((_, row) =>
      block
        .map(({ cells }) => cells[row])
        .join(GAP)
        .trimEnd(),
    );
  return blocks.flatMap((block, at) => (at === 0 ? linesOf(block) : ["", ...linesOf(block)]));
}
