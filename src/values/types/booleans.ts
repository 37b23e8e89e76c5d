// Booleans: true, false or the stated words in any case, stored as 1 or 0.
import { CONVERT_BOOLEANS } from "../../base/steps-abi.js";
import { describe } from "./descriptor.js";

export function booleanOf(token: string, words?: ReadonlyMap<string, number>): number | undefined {
  if (words !== undefined) return words.get(token.toLowerCase());
  return /^(?:true|false)$/i.test(token) ? Number(token.length === "true".length) : undefined;
}

export function isBoolean(token: string, words?: ReadonlyMap<string, number>): boolean {
  return booleanOf(token, words) !== undefined;
}

export const BOOLEAN_TYPES = {
  bool: describe<"bool", Uint8Array, boolean>({
    kind: "bool",
    array: Uint8Array,
    range: [0n, 1n],
    converter: ({ inference }) => [CONVERT_BOOLEANS, inference, 0, 0],
    toCell: (value) => value === 1,
    syntaxHint: () => "expected true or false",
    overflowHint: () => ": it holds only 0 and 1",
    inexactHint: () => ": it holds only 0 and 1",
    arrowType: (arrow) => new arrow.Bool(),
    sqlType: () => "BOOLEAN",
  }),
};
