// Single quotes and backslash escapes. Either must read more of the head as sound rows than RFC 4180 does.

import { EMPTY_TEXT } from "../base/abi.js";
import { advice } from "../base/advice.js";
import type { Dialect } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { findByte, isLineEnd } from "../input/lines.js";
import { commonest, type Guesses } from "./guesses.js";
import { readSample, type SampleRecord } from "./sample.js";
import { scanHead } from "./scan-head.js";

const BACKSLASH = "\\";
const APOSTROPHE = "'";
const SPACE = 32;

const delimiterByte = ({ delimiter = "," }: Dialect): number =>
  delimiter === "whitespace" ? SPACE : delimiter.charCodeAt(0);

/** Whether some field starts with an apostrophe, and some field ends with one. */
function mayHaveSingleQuotes(bytes: Uint8Array, dialect: Dialect): boolean {
  if (dialect.quote !== undefined || [dialect.delimiter, dialect.comment].includes(APOSTROPHE)) return false;
  const delimiter = delimiterByte(dialect);
  const isEdge = (byte: number | undefined): boolean => byte === undefined || byte === delimiter || isLineEnd(byte);
  let opens = false;
  for (let at = findByte(bytes, APOSTROPHE); at >= 0; at = findByte(bytes, APOSTROPHE, at + 1)) {
    if (opens && (isEdge(bytes[at + 1]) || (bytes[at + 1] === SPACE && isEdge(bytes[at + 2])))) return true;
    opens ||= isEdge(bytes[at - 1]) || (bytes[at - 1] === SPACE && isEdge(bytes[at - 2]));
  }
  return false;
}

/** How many backslashes stand before a quote or the delimiter, before another backslash, and before anything else. */
function countBackslashes(bytes: Uint8Array, dialect: Dialect): { marks: number; doubled: number; others: number } {
  const counts = { marks: 0, doubled: 0, others: 0 };
  if (dialect.escape !== undefined || [dialect.delimiter, dialect.quote, dialect.comment].includes(BACKSLASH))
    return counts;
  const marks = [delimiterByte(dialect), (dialect.quote ?? '"').charCodeAt(0)];
  for (let at = findByte(bytes, BACKSLASH); at >= 0; at = findByte(bytes, BACKSLASH, at + 2)) {
    const next = bytes[at + 1];
    if (marks.includes(next)) counts.marks++;
    else if (next === bytes[at]) counts.doubled++;
    // \N is how such files write a missing value.
    else if (next !== "N".charCodeAt(0) && !isLineEnd(next)) counts.others++;
  }
  return counts;
}

/** The dialect itself, and those variants of it for which the bytes give some reason. */
export function quotingsWorthTrying(bytes: Uint8Array, dialect: Dialect): Dialect[] {
  const quotings = mayHaveSingleQuotes(bytes, dialect) ? [dialect, { ...dialect, quote: APOSTROPHE }] : [dialect];
  return quotings.flatMap((each) =>
    countBackslashes(bytes, each).marks > 0 ? [each, { ...each, escape: BACKSLASH }] : each,
  );
}

interface QuotingTrial {
  readonly dialect: Dialect;
  readonly records: readonly SampleRecord[];
  /** The bytes of the head in rows that are ragged or have a broken quote. */
  readonly damage: number;
}

function read(head: Head, dialect: Dialect): QuotingTrial {
  const { records } = readSample(head, dialect);
  const width = commonest(records.map(({ fields }) => fields.length)) ?? 1;
  let damage = 0;
  const strict: Dialect = { ...dialect, ragged: "flag", spareFields: "any" };
  const limit = scanHead(head, strict, width, (view, scanner) => {
    const { kernel, window } = view;
    const damaged = new Set<number>();
    for (let column = 0; column < width; column++) {
      const spans = view.spansOf(column);
      for (let row = 0; row < window.rows; row++) if (kernel.lengthOf(spans, row) < EMPTY_TEXT) damaged.add(row);
    }
    for (const row of damaged) damage += scanner.rowBounds(kernel, row).reduce((start, end) => end - start);
    damage -= window.consumed;
    return false;
  });
  return { dialect, records, damage: limit === undefined ? damage + head.bytes.length : Infinity };
}

const quotedFields = ({ records }: QuotingTrial): number =>
  records.reduce((sum, { fields, bare }) => sum + fields.length - bare.length, 0);

/**
 * Whether apostrophes wrap every name, or as many values as a column has. A few are more likely part of the text.
 *
 *   1,'a.wav'      1,'Allo'
 *   2,'b.wav'      2,Casablanca
 */
function wrapsAColumn(trial: QuotingTrial): boolean {
  const { records } = trial;
  const hasQuotedNames = records[0]?.fields.length > 1 && records[0].bare.every((field) => field.trim() === "");
  return hasQuotedNames || quotedFields(trial) >= Math.max(0.75 * (records.length - 1), 2);
}

/**
 * Whether some cell stands in apostrophes. Delimiters may have cut it into several fields, and line ends too where a
 * row is damaged or ends early.
 */
function hasWrappedCell({ records, damage }: QuotingTrial): boolean {
  return records.some(({ fields }, at) => {
    const lines = records.slice(at, at + (damage > 0 || fields.at(-1) === "" ? 3 : 1));
    return /^ *'.+' *$/ms.test(lines.flatMap(({ bare }) => bare).join("\n"));
  });
}

/** Returns `dialect`, whose delimiter is settled, with the quote and escape that read the head best. */
export function detectQuoting(head: Head, dialect: Dialect, guesses: Guesses): Dialect {
  const [plain, ...variants] = quotingsWorthTrying(head.bytes, dialect);
  let best = plain;
  if (variants.length > 0) {
    const usual = read(head, plain);
    let least = usual.damage;
    for (const variant of variants.map((each) => read(head, each))) {
      const changesQuote = variant.dialect.quote !== plain.quote;
      if (changesQuote && quotedFields(usual) > quotedFields(variant)) continue;
      // Quotes around whole columns outweigh a damaged row or two.
      const isPlain =
        changesQuote && best.quote === plain.quote && variant.damage < head.bytes.length / 2 && wrapsAColumn(variant);
      if (variant.damage < least || isPlain) [best, least] = [variant.dialect, variant.damage];
    }
    if (best.quote === plain.quote && quotedFields(usual) === 0 && hasWrappedCell(usual)) {
      guesses.unsure("Apostrophes were read as text", "some could be quotes", advice({ quote: APOSTROPHE }));
    }
  }
  if (best.quote !== plain.quote)
    guesses.departed("Apostrophes around fields were read as quotes", advice({ quote: '"' }));
  if (best.escape !== plain.escape) guesses.departed("Backslashes were read as escapes", advice({ escape: null }));
  else {
    const { marks, doubled, others } = countBackslashes(head.bytes, best);
    if (others === 0 && marks + doubled > 0)
      guesses.unsure("Backslashes were read as text", "they could all be escapes", advice({ escape: BACKSLASH }));
  }
  return best;
}
