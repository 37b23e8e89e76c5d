// Which columns a table's `percent` is meant for. In id,share / 7,5% it is not meant for the first.
import type { Message } from "../base/advice.js";
import { option, say } from "../base/advice.js";
import { listed } from "../base/errors.js";
import { declarationOf } from "../formats/columns.js";
import type { TableSettings } from "../formats/options.js";
import { cutPercent } from "../values/grammar/affixes.js";
import type { SampleRecord } from "./sample.js";

/** Moves `percent` from the table to its columns, but for those whose first rows have numbers and no percent sign. */
export function placePercent(
  options: TableSettings,
  names: readonly string[],
  rows: readonly SampleRecord[],
): { options: TableSettings; notes: Message[] } {
  if (!options.percent) return { options, notes: [] };
  const bare: string[] = [];
  const types = names.map((name, position) => {
    const own = declarationOf(options, name, position);
    if (own.radix !== undefined || own.alphabet !== undefined) return [name, own] as const;
    const cells = rows.map(({ fields }) => fields[position]?.trim() ?? "");
    const isBare = cells.some((cell) => /[1-9]/.test(cell)) && cells.every((cell) => cutPercent(cell)[0] === "");
    if (isBare && own.percent === undefined) bare.push(name);
    return [name, isBare ? own : { ...own, percent: own.percent ?? true }] as const;
  });
  const note = say`${option("percent")} was not applied to ${listed(bare, 8)}, where the first rows have no percent sign.`;
  // Names that the table lacks stay in types, so that they are still reported.
  const declared = typeof options.types === "object" && !Array.isArray(options.types) ? options.types : {};
  const placed = { ...options, percent: false, types: { ...declared, ...Object.fromEntries(types) } };
  return { options: placed, notes: bare.length > 0 ? [note] : [] };
}
