// Booleans: true or false in any case, stored as 1 or 0.
import { SYNTAX } from "../grammar/numeral.js";
import { describe } from "./descriptor.js";

export function isBoolean(token: string): boolean {
  return /^(?:true|false)$/i.test(token);
}

export const BOOLEAN_TYPES = {
  bool: describe<"bool", Uint8Array, boolean>({
    kind: "bool",
    array: Uint8Array,
    range: [0n, 1n],
    spell: (token) => (isBoolean(token) ? Number(token.length === "true".length) : SYNTAX),
    convert: (kernel, { befores, ends, count }) => kernel.convertBooleans(befores, ends, count),
    toCell: (value) => value === 1,
    syntaxHint: "expected true or false",
    overflowHint: () => "it holds only 0 and 1",
    inexactHint: () => "it holds only 0 and 1",
    arrowType: (arrow) => new arrow.Bool(),
    sqlType: () => "BOOLEAN",
  }),
};
