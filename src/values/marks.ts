// The ways of writing numbers that detection chooses among.

import * as bits from "../base/abi.js";
import { quote } from "../base/errors.js";
import type { GrammarOptions } from "./options/token-options.js";

export type Marks = Pick<GrammarOptions, "locale" | "decimal" | "group">;

export interface Candidate {
  /** Its bit in the shape of each cell that it reads. */
  readonly bit: number;
  readonly marks: Marks;
}

export const PLAIN: Candidate = { bit: bits.READS_PLAIN, marks: {} };

// In each list, the first wins a tie.
export const WITH_POINT: readonly Candidate[] = [
  PLAIN,
  { bit: bits.READS_POINT_COMMA, marks: { decimal: ".", group: "," } },
  { bit: bits.READS_POINT_SPACE, marks: { decimal: ".", group: " " } },
  { bit: bits.READS_POINT_APOSTROPHE, marks: { decimal: ".", group: "'" } },
  { bit: bits.READS_INDIAN, marks: { locale: "en-IN" } },
];
export const WITH_COMMA: readonly Candidate[] = [
  { bit: bits.READS_COMMA_POINT, marks: { decimal: ",", group: "." } },
  { bit: bits.READS_COMMA_SPACE, marks: { decimal: ",", group: " " } },
  { bit: bits.READS_COMMA_APOSTROPHE, marks: { decimal: ",", group: "'" } },
];

export function describeMarks({ marks: { decimal, group, locale } }: Candidate): string {
  if (locale !== undefined) return "Indian grouping (12,34,567.8)";
  return `a decimal ${decimal === "," ? "comma" : "point"} and ${quote(group ?? "")} between thousands (1${group}234${decimal}5)`;
}
