import { hasBit } from "../base/bitmap.js";
import { checkOptions, pickOptions } from "../base/checks.js";
import { quote } from "../base/errors.js";
import { concatBytes, encodeUtf8 } from "../base/utf8.js";
import { type Column, cellTextWriter, checkColumn, scaleOf } from "../column/column.js";
import { totalsOfBigints } from "../stats/totals.js";
import { digitsText, sortableWriter } from "../values/grammar/sortable.js";
import { type Rules, rulesFor } from "../values/options/rules.js";
import { TOKEN_CHECKS, type TokenOptions } from "../values/options/token-options.js";
import { type Slots, TYPES } from "../values/types.js";

export type FormatOptions = Pick<TokenOptions, "radix" | "alphabet" | "separator" | "sortable">;

const FORMAT_CHECKS = pickOptions(TOKEN_CHECKS, ["radix", "alphabet", "separator", "sortable"]);
const CELLS_AT_ONCE = 16384;

function largestMagnitude(column: Column): bigint {
  if (!Array.isArray(column.values)) return 0n;
  const { min = 0n, max = 0n } = totalsOfBigints(column.values, column.validity);
  return BigInt(max) + BigInt(min) > 0n ? BigInt(max) : -BigInt(min);
}

/** A function that writes the cell at an index, which holds a value. */
function cellWriter(column: Column, rules: Rules): (index: number) => string | null {
  const values = column.values as Slots;
  if (rules.sortable) {
    const write = sortableWriter(column.type, scaleOf(column), largestMagnitude(column), rules);
    return (index) => write(values[index]);
  }
  const { digitValues } = rules;
  if (digitValues === undefined) return cellTextWriter(column);
  const minus = digitValues.has("-") ? undefined : "-";
  return (index) => {
    const value = BigInt(values[index]);
    if (value >= 0n) return digitsText(value, rules);
    if (minus === undefined) throw new RangeError(`the alphabet uses "-" as a digit, so it cannot write ${value}`);
    return minus + digitsText(-value, rules);
  };
}

/** The inverse of `parse`: a token for each cell, and an empty one where it is missing or failed. */
export function format(column: Column, options: FormatOptions = {}): Uint8Array {
  checkColumn(column);
  checkOptions(options, FORMAT_CHECKS);
  const write = cellWriter(column, rulesFor(column.type, options));
  const whitespace = options.separator === "whitespace";
  const between = whitespace ? " " : (options.separator ?? "\n");
  const breaks = whitespace ? /[\r\n \t]|^$/ : /[\r\n]/;

  function token(index: number): string {
    // Runs of white space would swallow an empty token.
    const blank = whitespace && TYPES[column.type].kind !== "text" ? "N/A" : "";
    const text = hasBit(column.validity, index) ? (write(index) ?? blank) : blank;
    if (breaks.test(text) || text.includes(between)) {
      throw new RangeError(`cell ${index}, ${quote(text)}, would not read back as one token with this separator`);
    }
    return text;
  }

  const parts: Uint8Array[] = [];
  for (let start = 0; start < column.length; start += CELLS_AT_ONCE) {
    const end = Math.min(start + CELLS_AT_ONCE, column.length);
    const tokens = Array.from({ length: end - start }, (_, offset) => token(start + offset));
    parts.push(encodeUtf8(tokens.join(between) + (end === column.length ? "\n" : between)));
  }
  return concatBytes(parts);
}
