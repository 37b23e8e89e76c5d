// The names of columns as JSON keys and as a CSV header. The kernel writes them, by the rules of any other text.
import { concatBytes, encodeUtf8 } from "../base/utf8.js";
import { STYLE_JSON } from "../base/writers-abi.js";
import { Lease } from "../kernel/lease.js";
import { type JoinedRows, type Keys, TextWindow } from "./text-window.js";
import { WritingSpace } from "./writing-space.js";

/** For `a` and `b`, these are `"a":` and `,"b":`. */
export function keysOf(space: WritingSpace, names: readonly string[]): Keys {
  const window = new TextWindow(space, names.length, 1, STYLE_JSON);
  if (names.length > 0) window.addTexts(0, names);
  const [comma, colon] = [",", ":"].map(encodeUtf8);
  const keys = names.map((_, row) => concatBytes([...(row > 0 ? [comma] : []), window.cell(row, 0), colon]));
  return { bytes: concatBytes(keys), lengths: keys.map(({ length }) => length) };
}

export function headerOf(names: readonly string[], style: number): JoinedRows {
  return new Lease().use((kernel) => {
    const window = new TextWindow(WritingSpace.of(kernel), 1, names.length, style);
    for (const [column, name] of names.entries()) window.addTexts(column, [name]);
    const lines: JoinedRows[] = [];
    window.join(undefined, (line) => lines.push({ ...line, bytes: line.bytes.slice() }));
    return lines[0];
  });
}
