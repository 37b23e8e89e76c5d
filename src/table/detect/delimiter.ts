import type { TableSettings } from "../options.js";
import { commonest, type Head, readRecords, type SampleRecord, share } from "./records.js";
import { columnShapes, shapeOf } from "./shapes.js";

/** In the order in which ties are settled. */
const DELIMITERS = ["\t", ",", ";", "|"];
const RECORDS_COMPARED = 50;

/** A sign that the split was wrong: a field that holds another delimiter or broken quoting, and is not a number. */
function hasLeftovers({ bare }: SampleRecord): boolean {
  return bare.some((field) => /[\t,;|]|^"/.test(field.trim()) && shapeOf(field) !== "number");
}

/** How well a split explains the records; 0 or less when it does not make a table. */
function scoreOf(records: readonly SampleRecord[], whitespace: boolean): number {
  const widths = records.map(({ fields }) => fields.length);
  const width = commonest(widths.filter((each) => each > 1));
  if (width === undefined) return 0;
  const regular = records.filter(({ fields }) => fields.length === width);
  const evenness = regular.length / records.length;
  const endsEvenly = widths.length > 2 && widths.slice(-2).every((each) => each === width);
  if (widths[0] === 1 && evenness < 0.5 && !endsEvenly) return 0;

  const numeric = share(columnShapes(regular, width), (shape) => shape === "number");
  if (whitespace) {
    // Prose splits at spaces too, so this takes numbers, and a start that is the table's or is set off from it.
    const first = regular[0];
    const startsWell = first === records[0] || first.followsBlankLine || records[0].fields[0].startsWith("#");
    const hasNames = first.fields.every((field) => shapeOf(field) === "text");
    if (numeric === 0 || evenness < 0.6 || !(startsWell || hasNames)) return 0;
  }
  const startsAtTop = widths[0] === width && !records[1]?.followsBlankLine;
  // A title that happens to have as many words as the table has columns is no evidence.
  const countedTitle = widths[0] === width && !startsAtTop ? 1 / records.length : 0;
  const penalty = 0.5 * share(records, hasLeftovers) + (whitespace ? 0.15 + countedTitle : 0);
  return 1 + evenness + (startsAtTop ? 0.2 : 0) + 0.4 * numeric - penalty;
}

/** Under a name, lines such as 19,75 are numbers rather than pairs of them. */
function isOneNumericColumn([name, ...lines]: readonly SampleRecord[]): boolean {
  if (lines.length === 0 || lines[0].followsBlankLine || /[\t,;|]/.test(name.bare.join(""))) return false;
  const shapes = lines.map(({ fields }) => shapeOf(fields.join(";")));
  const isNumeric = share(shapes, (shape) => shape === "number" || shape === "empty") >= 0.9;
  return isNumeric && shapeOf(name.fields[0]) === "text";
}

export function detectDelimiter(head: Head, options: TableSettings): string {
  const split = (delimiter: string): SampleRecord[] => readRecords(head, { ...options, delimiter }, RECORDS_COMPARED);
  const allowed = DELIMITERS.filter((each) => each !== options.quote && each !== options.comment);
  const lines = split(";");
  const start = head.bytes.subarray(0, lines.at(-1)?.end ?? 0);
  const occurs = (character: string): boolean => start.includes(character.charCodeAt(0));
  const hasCommas = lines.some(({ bare }) => bare.some((field) => field.includes(",")));
  const isOneColumn = Array.isArray(options.header) && options.header.length === 1;
  // A delimiter that does not occur leaves each line whole.
  if (hasCommas && !occurs(";") && (isOneColumn || isOneNumericColumn(lines))) return ";";

  let best = allowed.find((each) => each !== "\t") ?? ",";
  let bestScore = 0;
  const mayHaveSpaces = occurs(" ") && !isOneColumn;
  for (const delimiter of [...allowed.filter(occurs), ...(mayHaveSpaces ? ["whitespace"] : [])]) {
    const score = scoreOf(split(delimiter), delimiter === "whitespace");
    if (score > bestScore) [best, bestScore] = [delimiter, score];
  }
  return best;
}

/** Whether blanks around fields are layout. Those around names and numbers can be nothing else. */
export function isPadded(records: readonly SampleRecord[], hasHeader: boolean): boolean {
  const isLayout = (field: string, inHeader: boolean): boolean =>
    field !== field.trim() && (inHeader || shapeOf(field) === "number");
  if (share(records, ({ padded }) => padded > 0) < 0.6) return false;
  return records.some(({ bare }, at) => bare.some((field) => isLayout(field, hasHeader && at === 0)));
}
