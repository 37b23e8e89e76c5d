// The names of columns as JSON keys and as a CSV header. The kernel writes them, by the rules of any other text.
import { concatBytes, encodeUtf8 } from "../base/utf8.js";
import { STYLE_JSON } from "../base/writers-abi.js";
import { Lease } from "../kernel/lease.js";
import { type Keys, type Run, TextWindow } from "./text-window.js";
import { WritingSpace } from "./writing-space.js";

/** For `a` and `b`, these are `"a":` and `,"b":`. */
export function keysOf(space: WritingSpace, names: readonly string[]): Keys {
  const window = new TextWindow(space, names.length, 1, STYLE_JSON);
  if (names.length > 0) window.addTexts(0, names);
  const [comma, colon] = [",", ":"].map(encodeUtf8);
  const keys = names.map((_, row) => concatBytes([...(row > 0 ? [comma] : []), window.cell(row, 0), colon]));
  return { bytes: concatBytes(keys), lengths: keys.map(({ length }) => length) };
}

export function headerOf(names: readonly string[], style: number): Run {
  return new Lease().use((kernel) => {
    const window = new TextWindow(WritingSpace.of(kernel), 1, names.length, style);
    for (const [column, name] of names.entries()) window.addTexts(column, [name]);
    const runs: Run[] = [];
    window.join(undefined, (run) => runs.push({ ...run, bytes: run.bytes.slice() }));
    return runs[0];
  });
}
