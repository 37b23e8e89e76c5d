// The ways of writing numbers that detection chooses among.

import * as bits from "../base/abi.js";
import { advice, type Message, say } from "../base/advice.js";
import { listed, quote } from "../base/errors.js";
import { WATCH_THOUSANDS, WATCH_UNGROUPED, WATCH_WHOLE } from "../base/steps-abi.js";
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
  if (decimal === undefined && locale === undefined) return "a decimal point";
  if (locale !== undefined) return "Indian grouping (12,34,567.8)";
  return `a decimal ${decimal === "," ? "comma" : "point"} and ${quote(group ?? "")} between thousands (1${group}234${decimal}5)`;
}

export const inColumns = (names: readonly string[]): string =>
  `In ${names.length === 1 ? "column" : "columns"} ${listed(names)}`;

/**
 * Whether a column that reads well with decimal points looks like whole numbers in groups. `signs` are the WATCH_ flags
 * of the cells that it has had.
 *
 *   12.500   980     1.000    who pads decimals with zeros would write 980.000
 *   12.345   980     1.002    no sign between commas, as files with decimal commas avoid those
 *   12.500   0.250   1.000    no: 0.250 is a decimal
 */
export const mayBeGrouped = (signs: number): boolean =>
  (signs & (WATCH_THOUSANDS | WATCH_WHOLE | WATCH_UNGROUPED)) === (WATCH_THOUSANDS | WATCH_WHOLE);

export function noteOnPoints(names: readonly string[]): Message {
  const remedy = say`if it is between thousands, set ${advice({ locale: "de-DE" })}`;
  return say`${inColumns(names)}, "." was read as a decimal point (1.250 is 1.25); ${remedy}.`;
}
