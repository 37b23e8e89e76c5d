// The delimiter: each candidate cuts the sample, and is scored on how much that looks like a table.
import { advice, option } from "../base/advice.js";
import { decodeUtf8 } from "../base/utf8.js";
import { type Dialect, dialectOf, type TableSettings } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { findByte } from "../input/lines.js";
import { choose, commonest, type Guesses, type Scored, share } from "./guesses.js";
import { isOneColumn, overlookedDelimiter } from "./one-column.js";
import { quotingsWorthTrying } from "./quoting.js";
import { readSample, type SampledRecords, type SampleRecord } from "./sample.js";
import { columnShapes, isTyped, shapeOf } from "./shapes.js";
import { isUsualName, isYear } from "./words.js";

/** In the order in which ties are settled. */
const DELIMITERS = ["\t", ",", ";", "|", "#", "whitespace"];
const BYTES_SEARCHED = 1 << 16;

// The weight of each kind of evidence, on a scale that gives 1 to rows that all have the same number of fields.
const FOR_A_TABLE = 1;
const FOR_STARTING_AT_THE_TOP = 0.2;
const FOR_TYPED_COLUMNS = 0.4;
/** For each doubling of the delimiters in a row, up to eight: that many seldom agree by chance. */
const FOR_WIDTH = 0.06;
const AGAINST_LEFTOVERS = 0.5;
/** Spaces and # stand in ordinary text too. */
const AGAINST_UNUSUAL = 0.15;
const MAX_SCORE_BESIDE_EVENNESS = FOR_A_TABLE + FOR_STARTING_AT_THE_TOP + FOR_TYPED_COLUMNS + 3 * FOR_WIDTH;

export interface DelimitedSample {
  readonly dialect: Dialect;
  /** Absent for a delimiter that does not occur. */
  readonly sample: SampledRecords | undefined;
}

/**
 * A sign that the cut was wrong: a field that holds another delimiter or broken quoting. Prose is less of one.
 *
 *   Oslo;12   cut at commas, is a leftover
 *   Smith, J  cut at semicolons, is half of one
 */
function leftoversIn({ bare, hasOpenQuote }: SampleRecord): number {
  let worst = Number(hasOpenQuote);
  for (const field of bare) {
    if (!/[\t,;|"]/.test(field) || shapeOf(field) === "number") continue;
    worst = Math.max(worst, /[\t|]|[,;](?! )|^"/.test(field.trim()) ? 1 : /[,;]/.test(field) ? 0.5 : 0);
  }
  return worst;
}

/** The usual number of fields, and the share of the records that have it. */
function evennessOf(counts: readonly number[]): { width: number; evenness: number } {
  const width = commonest(counts.filter((count) => count > 1)) ?? 0;
  return { width, evenness: share(counts, (count) => count === width) };
}

/**
 * Whether spaces may be the delimiter. Prose splits at spaces too, so it takes numbers or columns that line up, and a
 * start that is the table's or is set off from it.
 */
function spacesMayDelimit(
  head: Head,
  records: readonly SampleRecord[],
  regular: readonly SampleRecord[],
  evenness: number,
): boolean {
  const [first] = regular;
  const hasRuns = ({ start, end }: SampleRecord): boolean =>
    /\S {2,}\S/.test(decodeUtf8(head.bytes, start, Math.min(end, start + 200)));
  if (evenness < 0.6) return false;
  if (regular.length > 1 && share(regular, hasRuns) >= 0.9) return true;
  const { fields, bare } = records[0];
  const isUnderNames = first === records[1] && fields.length === first.fields.length - 1 && fields.length > 1;
  const isAllNumbers = regular.every(({ shapes }) => shapes.slice(1).every((shape) => shape !== "text"));
  const hasRowNames = isUnderNames && (bare.length < fields.length || isAllNumbers);
  const startsWell = first === records[0] || first.followsBlankLine || first.shapes.every((shape) => shape === "text");
  return (startsWell || hasRowNames) && columnShapes(regular, first.fields.length).includes("number");
}

/**
 * A single # in each line is more often part of the text, unless a header has it too, or numbers precede it.
 *
 *   Item #1      issue#7      name#n
 *   Item #2      issue#9      ann#5     only this is a table
 */
function hashesMayDelimit(records: readonly SampleRecord[], width: number): boolean {
  if (width > 2) return true;
  const columns = columnShapes(records, width);
  if (isTyped(columns[0]) || share(records, ({ bare }) => bare.length < width) > 0.5) return true;
  const isNames = ({ shapes, fields }: SampleRecord): boolean =>
    shapes[0] === "text" &&
    fields[0].endsWith(" ") === fields[1].startsWith(" ") &&
    (shapes[1] === "text" || (isUsualName(fields[0]) && isYear(fields[1])));
  return isTyped(columns[1]) && records.slice(0, 5).some(isNames);
}

/** How well a cut explains the records; 0 when it does not make a table. */
function scoreOf(head: Head, records: readonly SampleRecord[], delimiter: string): number {
  const counts = records.map(({ fields }) => fields.length);
  const { width, evenness } = evennessOf(counts);
  if (width === 0) return 0;
  const endsEvenly = counts.length > 2 && counts.slice(-2).every((count) => count === width);
  if (counts[0] === 1 && evenness < 0.5 && !endsEvenly) return 0;
  const regular = records.filter(({ fields }) => fields.length === width);
  if (delimiter === "whitespace" && !spacesMayDelimit(head, records, regular, evenness)) return 0;
  if (delimiter === "#" && (evenness < 0.5 || regular.length < 2 || !hashesMayDelimit(regular, width))) return 0;

  const startsAtTop = counts[0] === width && !records[1]?.followsBlankLine;
  // A title that happens to have as many words as the table has columns is no evidence.
  const countedTitle = delimiter === "whitespace" && counts[0] === width && !startsAtTop ? 1 / records.length : 0;
  const isUnusual = delimiter === "whitespace" || delimiter === "#";
  return (
    FOR_A_TABLE +
    (evenness - countedTitle) +
    (startsAtTop ? FOR_STARTING_AT_THE_TOP : 0) +
    FOR_TYPED_COLUMNS * share(columnShapes(regular, width), isTyped) +
    (delimiter === "whitespace" ? 0 : FOR_WIDTH * Math.min(Math.log2(width - 1), 3)) -
    (AGAINST_LEFTOVERS * records.reduce((sum, record) => sum + leftoversIn(record), 0)) / records.length -
    (isUnusual ? AGAINST_UNUSUAL : 0)
  );
}

const cutsANumber = ({ bare }: SampleRecord): boolean => /\d\n\d/.test(bare.join("\n"));

const describe = (delimiter: string | undefined): string => JSON.stringify(delimiter);

/**
 * A delimiter to name in a note: it scored badly, perhaps because of a damaged row, but stands in most fields of the
 * chosen cut.
 */
function runnerUpDelimiter(start: Uint8Array, { dialect, sample }: DelimitedSample): string | undefined {
  if (sample === undefined) return overlookedDelimiter(start, false);
  // The delimiter may lie in a cell that is quoted between spaces.
  if (sample.records.slice(0, 3).every(({ bare }) => bare[0]?.includes("  ") && /\S {2,}["']/.test(bare[0])))
    return "whitespace";
  if (dialect.delimiter !== ",") return undefined;
  const hasUnusual = (line: string): boolean => line.includes("#") || (line.includes("  ") && /\S {2,}\S/.test(line));
  if (sample.records.slice(-2).some(({ bare }) => hasUnusual(bare.join()))) return overlookedDelimiter(start, true);
  const cut = share(sample.records, ({ fields }) => fields.length > 1);
  return ["\t", ";", "|"].find(
    (other) => share(sample.records, ({ bare }) => bare.some((field) => field.includes(other))) >= cut,
  );
}

export function detectDelimiter(head: Head, options: TableSettings, guesses: Guesses): DelimitedSample {
  const stated = dialectOf(options);
  const start = head.bytes.subarray(0, BYTES_SEARCHED);
  const occurs = (delimiter: string): boolean => findByte(start, delimiter === "whitespace" ? " " : delimiter) >= 0;
  const allowed = DELIMITERS.filter((each) => ![options.quote, options.comment, options.escape].includes(each));
  const whole = (delimiter: string): DelimitedSample => ({ dialect: { ...stated, delimiter }, sample: undefined });
  // A delimiter that does not occur leaves each line whole.
  if (occurs(",") && isOneColumn(start, options)) return whole(";");

  const candidates: Scored<DelimitedSample>[] = [
    { reading: whole(allowed.find((each) => each !== "\t") ?? ","), score: 0 },
  ];
  const hasOneName = Array.isArray(options.header) && options.header.length === 1;
  let bestScore = 0;
  const mayCompete = (counts: number[]): boolean => {
    const { width, evenness } = evennessOf(counts);
    return width > 0 && evenness + MAX_SCORE_BESIDE_EVENNESS > bestScore - AGAINST_UNUSUAL;
  };
  for (const delimiter of allowed.filter((each) => occurs(each) && !(hasOneName && each === "whitespace"))) {
    const cuts = quotingsWorthTrying(start, { ...stated, delimiter }).map((dialect): Scored<DelimitedSample> => {
      const sample = readSample(head, dialect, undefined, mayCompete);
      return { reading: { dialect, sample }, score: scoreOf(head, sample.records, delimiter) };
    });
    // The quoting is settled later, on more rows. Here it only must not hide the delimiter.
    let score = Math.max(...cuts.map((cut) => cut.score));
    if (delimiter === "," && options.decimal === "," && cuts[0].reading.sample?.records.every(cutsANumber)) score /= 2;
    if (score > 0) candidates.push({ reading: cuts[0].reading, score });
    bestScore = Math.max(bestScore, score);
  }

  const { best, rival } = choose(candidates);
  const chosen = best.dialect.delimiter;
  const close = rival?.dialect.delimiter === "whitespace" ? undefined : rival?.dialect.delimiter;
  const other = close ?? (hasOneName ? undefined : runnerUpDelimiter(start, best));
  if (chosen === "whitespace") guesses.departed("Runs of spaces were read as the delimiter", option("delimiter"));
  else if (chosen === "#") guesses.departed('"#" was read as the delimiter', option("delimiter"));
  else if (other !== undefined && allowed.includes(other)) {
    guesses.unsure(
      `The delimiter was read as ${describe(chosen)}`,
      `it could be ${describe(other)}`,
      advice({ delimiter: other }),
    );
  }
  return best.sample?.records.length === 0 ? { ...best, sample: undefined } : best;
}

/** Whether each line that commas cut in two could be one number instead. */
export function mayBeDecimals(records: readonly SampleRecord[]): boolean {
  if (records[0]?.fields.length > 2) return false;
  const isDecimal = ({ bare, fields }: SampleRecord): boolean =>
    fields.length === 2 && /^"?-?\d+,\d+"? *$/.test(bare.join());
  const isGap = ({ shapes }: SampleRecord): boolean => shapes.length === 1 && shapes[0] === "empty";
  return records.every((record) => isDecimal(record) || isGap(record)) && records.some(isDecimal);
}

/** Whether blanks around fields are layout. Those around names and numbers can be nothing else. */
export function isPadded(records: readonly SampleRecord[], hasHeader: boolean): boolean {
  const hasBlanks = (field: string): boolean => field !== field.trim() && /^[ \t]|[ \t]$/.test(field);
  if (share(records, ({ bare }) => bare.some(hasBlanks)) < 0.6) return false;
  const isLayout = (field: string, inHeader: boolean): boolean =>
    hasBlanks(field) && (inHeader || shapeOf(field) === "number");
  return records.some(({ bare }, at) => bare.some((field) => isLayout(field, hasHeader && at === 0)));
}
