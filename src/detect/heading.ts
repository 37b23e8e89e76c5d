// What stands above the rows: titles and key-value lines, the header, and a row of units.
import type { TableSettings } from "../formats/options.js";
import { commonest, share } from "./guesses.js";
import { type Evidence, evidenceOn, isPlainlyNames, isUnitsRow, saysNames, usualNames } from "./header-evidence.js";
import { hasPlainHeading } from "./plain-heading.js";
import type { SampleRecord } from "./sample.js";
import { isTyped } from "./shapes.js";
import { isUnit, isUsualName } from "./words.js";

const MAX_TITLES = 100;
const ROWS_COMPARED = 30;
/** Leaves room for a damaged row in a small table. */
const ROW_NAMES_SHARE = 0.75;

export interface Heading {
  /** How many records precede the header, or the data where there is none. */
  readonly titles: number;
  readonly hasHeader: boolean;
  /** Whether the record after the titles could be data though it was read as names, or the reverse. */
  readonly isDoubtful: boolean;
  /** A later record that could be the header instead. */
  readonly rival: number | undefined;
  /** Whether the header has no name for the first column. */
  readonly hasRowNames: boolean;
  /** Whether the header has one name too few for half of the rows or more, but not for nearly all. */
  readonly mayHaveRowNames: boolean;
  readonly hasUnits: boolean;
}

const filledCount = ({ fields }: SampleRecord): number => fields.filter((field) => field.trim() !== "").length;
/** A record's number of fields, without the empty ones at its end. */
const usedCount = ({ fields }: SampleRecord): number => fields.findLastIndex((field) => field.trim() !== "") + 1;

/** A sentence, which its commas or spaces may have cut into fields: "Stock list, March 2024". */
function isProse({ fields, bare }: SampleRecord): boolean {
  if (fields.length === 1) return fields[0].trim().includes(" ") && bare.length === 1;
  if (bare.slice(0, -1).some((field) => /^\S+[,:]$/.test(field)) && !fields.join("").includes(" ")) return true;
  return fields.join("").trim().split(" ").length > 3 && fields.slice(1).every((field) => field.startsWith(" "));
}

/** The sampled records, with their usual width and the evidence on each. */
class Page {
  readonly width: number;
  /** The width without the empty fields that all rows end in. */
  readonly usedWidth: number;
  private readonly rowsAreFull: boolean;
  private readonly evidence = new Map<number, Evidence>();

  constructor(readonly records: readonly SampleRecord[]) {
    const counts = records.map(({ fields }) => fields.length);
    const width = commonest(counts.filter((count) => count > 1)) ?? 1;
    const endsEvenly = counts.slice(-2).every((count) => count === width);
    // Many lines of one field and a few of more are one column, unless the few are a table below its titles.
    this.width = endsEvenly || share(counts, (count) => count > 1) >= 0.25 ? width : 1;
    const rows = records.filter(({ fields }) => fields.length === this.width);
    this.usedWidth = Math.max(...rows.map(usedCount), Math.min(this.width, 2));
    this.rowsAreFull = share(rows, (row) => filledCount(row) > 1) >= 0.5 || filledCount(rows.at(-1) ?? records[0]) > 1;
  }

  below(at: number): SampleRecord[] {
    return this.records.slice(at + 1, at + 1 + ROWS_COMPARED);
  }

  evidenceOn(at: number): Evidence {
    const evidence = this.evidence.get(at) ?? evidenceOn(this.records[at], this.below(at));
    this.evidence.set(at, evidence);
    return evidence;
  }

  /** A line of at most one word or phrase, which says something about the table instead of being a row of it. */
  isCaption(record: SampleRecord): boolean {
    if (record.fields.length !== this.width && record.fields[0].startsWith("#")) return true;
    const standsOut = record.fields.length < this.width || this.rowsAreFull;
    return standsOut && filledCount(record) <= 1 && !record.shapes.includes("number");
  }

  /** Whether a record has the table's width, give or take empty fields at its end. */
  isRow(record: SampleRecord): boolean {
    return record.fields.length >= this.usedWidth && usedCount(record) <= this.width && !this.isCaption(record);
  }

  /** Whether a record has numbers, dates or "key:" cells, which a header has not. */
  hasValues(at: number): boolean {
    const { fields, shapes } = this.records[at];
    return fields[0].trim().endsWith(":") || (shapes.some(isTyped) && !isPlainlyNames(this.evidenceOn(at)));
  }

  /**
   * For what share of the rows a record is names for all but the first column, which has a different value in each
   * row. R writes tables so.
   *
   *   ctl,trt
   *   geneA,10,12
   */
  rowNamesShare(at: number, allowsTitles: boolean): number {
    const { fields, shapes, bare } = this.records[at];
    // Lines of one field may be pieces of a damaged cell.
    const below = this.below(at).filter(
      (row, index) => index === 0 || row.fields.length > Math.min(fields.length - 1, 1),
    );
    const rows = below.filter((row) => row.fields.length === fields.length + 1);
    const isFull =
      rows.some((row) => usedCount(row) > fields.length) && filledCount(this.records[at]) === fields.length;
    if (rows.length < below.length / 2 || !isFull || below[0].followsBlankLine || below.length < 2) return 0;
    // One name alone is more often a title.
    const isName = bare.length === 0 || /^[a-z]\w*$/.test(fields[0]) || isUsualName(fields[0]);
    if (allowsTitles && fields.length === 1 && !isName) return 0;
    const isUnique = new Set(rows.map((row) => row.fields[0])).size === rows.length;
    const evidence = evidenceOn({ fields: ["", ...fields], shapes: ["empty", ...shapes] }, rows);
    const isHeaderNext = isPlainlyNames(this.evidenceOn(at + 1)) && below[0].fields.length === fields.length + 1;
    return isUnique && evidence.data === 0 && !isHeaderNext ? rows.length / below.length : 0;
  }
}

/**
 * How much more a later record looks like the header than the first full one does. Lines of the table's width can
 * stand above it, and rows can have words in place of numbers:
 *
 *   Account,12345      name,score
 *   Currency,EUR       ann,absent
 *   date,amt           bo,ill        only on the left is this the header
 */
function leadOf(page: Page, first: number, later: number): number {
  const [upper, lower] = [page.records[first], page.records[later]];
  const { names } = page.evidenceOn(later);
  const isLast = !isPlainlyNames(page.evidenceOn(later + 1));
  const moreNames = usualNames(lower) - usualNames(upper);
  const isRightBelow = later === first + 1 && !lower.followsBlankLine;
  if (isRightBelow && moreNames <= 0 && isUnitsRow(lower, page.below(later)) && !page.hasValues(first)) return -1;
  const gaps = filledCount(lower) - filledCount(upper);
  const signs = [
    lower.followsBlankLine && (later > first + 1 || page.width === 1) ? 1.5 : 0,
    page.hasValues(first) ? 1.5 : 0,
    isProse(upper) && !isProse(lower) ? 1.5 : 0,
    // Merged cells above the names, and key-value lines in a spreadsheet, leave gaps.
    gaps > 1 ? 2 : gaps > 0 && upper.fields[0].trim() !== "" ? (isRightBelow ? 1 : 1.5) : 0,
    Math.sign(moreNames) + (moreNames > 1 ? 0.5 : 0),
    names > 1 || page.width === 1 ? 0.5 : 0,
    isLast ? 0 : -0.5,
  ];
  return signs.reduce((sum, sign) => sum + sign, -1.75);
}

/** The record from which the table is read, among those of its width. */
function headerAmongRows(page: Page, first: number, end: number): { top: number; rival?: number } {
  let best = { top: first, lead: -Infinity };
  for (let later = first + 1; later < end; later++) {
    const { names, data } = page.evidenceOn(later - 1);
    // A row of data ends the heading. A key and its value can look like one.
    const isKeyAndValue = filledCount(page.records[later - 1]) <= 2 && page.records[later - 1].shapes[0] === "text";
    if (data > 0 && names === 0 && !(isKeyAndValue && (page.width > 2 || later - first <= 10))) break;
    const [above, record] = [page.records[later - 1], page.records[later]];
    // So does a row that starts with a number, however mixed its column is.
    if (later - 1 > first && above.shapes[0] === "number" && filledCount(above) > 1) break;
    if (!page.isRow(record) || record.shapes.filter(isTyped).length > usualNames(record) + Math.max(page.width - 2, 0))
      continue;
    if (record.fields.every((field, at) => field === page.records[first].fields[at])) break;
    if (
      !isPlainlyNames(page.evidenceOn(later)) ||
      (data > 0 && names === 0 && !record.followsBlankLine && usualNames(record) === 0)
    )
      continue;
    const lead = leadOf(page, first, later);
    if (lead > best.lead) best = { top: later, lead };
  }
  return best.lead > 0
    ? best
    : {
        top: first,
        rival:
          best.top > first && usualNames(page.records[best.top]) >= usualNames(page.records[first])
            ? best.top
            : undefined,
      };
}

function findTop(page: Page, header: TableSettings["header"]): { top: number; rival?: number } {
  const { records, width } = page;
  const end = Math.min(MAX_TITLES, records.length - 1);
  const firstRow = records.slice(0, end).findIndex((record) => page.isRow(record));
  const mayHaveHeader = header === undefined || header === true;
  if (firstRow > 0 && mayHaveHeader && page.rowNamesShare(firstRow - 1, true) >= ROW_NAMES_SHARE)
    return { top: firstRow - 1 };
  if (firstRow >= 0) {
    const found = headerAmongRows(page, firstRow, end);
    const { top } = found;
    // Lines of other widths are titles when names follow them, or a blank line sets them off.
    const isSetOff =
      records[top].followsBlankLine && top > 0 && records.slice(0, top).every((record) => record.fields.length < width);
    const hasNames =
      isPlainlyNames(page.evidenceOn(top)) || (saysNames(page.evidenceOn(top)) && !page.evidenceOn(top).isDoubtful);
    if (top > firstRow || hasNames || (isSetOff && records.slice(0, top).every(({ shapes }) => shapes[0] !== "number")))
      return found;
  }

  // Where there is no header, a line of the full width at the very top is data.
  if (!mayHaveHeader && records[0].fields.length === width) return { top: 0 };
  let top = 0;
  while (top < end && page.isCaption(records[top])) top++;
  // A header may have one name only, as when pandas writes an index and a value.
  const last = records[top - 1];
  const hasOneName = last?.fields.length === width && filledCount(last) === 1;
  const mayBeHeader = hasOneName && !records[top].followsBlankLine && (header ?? width === 2) === true;
  const isUnnamedIndex = mayBeHeader && last.fields[0].trim() === "" && !isPlainlyNames(page.evidenceOn(top));
  return { top: mayBeHeader && (isUnnamedIndex || page.evidenceOn(top).data > 0) ? top - 1 : top };
}

/**
 * Whether a header could as well be a title: one that a spreadsheet has filled out, or whose words spaces have cut.
 *
 *   Sales report,      Sales report
 *   north,5            north      5
 */
function mayBeTitle(record: SampleRecord, isSpaced: boolean): boolean {
  const { fields, bare } = record;
  if (isSpaced) return usualNames(record) === 0 && /^\p{Lu}\p{Ll}+(?:,\p{Ll}{3,})+$/u.test(bare.join());
  return fields.length > 1 && usedCount(record) === 1 && fields[0].trim().includes(" ") && !isUsualName(fields[0]);
}

/** Another record where the table may start: after a few lines and a blank one, or after a sentence. */
function laterStart(page: Page, top: number, isSpaced: boolean): number | undefined {
  const lines = page.records.slice(top, top + 10);
  const next = lines.findIndex((record, at) => at > 0 && filledCount(record) > 1);
  if (next > 0 && mayBeTitle(lines[0], isSpaced)) return top + next;
  const length = lines.findIndex((record, at) => at > 0 && record.followsBlankLine);
  const block = lines.slice(0, Math.max(length, 0));
  const isSentence = isProse(lines[0]) && lines.length > 1 && !lines.slice(1).every(isProse);
  // Rows may have a blank after each comma, as a sentence has, but no sentence has one before it.
  const isSpacedAlike = ([first, second]: string[]): boolean =>
    second?.startsWith(" ") && first.endsWith(" ") === lines[0].fields[0].endsWith(" ");
  if (isSentence && page.width > 1 && !isSpacedAlike(lines[1].fields)) return top + Math.max(length, 1);
  const isKeyAndValue = (record: SampleRecord): boolean => record.shapes[0] === "text" && filledCount(record) <= 2;
  if (length < 0 || !block.every(isKeyAndValue) || lines[length + 1]?.followsBlankLine) return undefined;
  if (page.width === 1) return isProse(lines[0]) || lines[0].fields.length > 1 ? top + length : undefined;
  const isTable = length > 1 ? isPlainlyNames(evidenceOn(block[0], block.slice(1))) : !block[0].shapes.some(isTyped);
  return isTable || (length > 3 && !saysNames(page.evidenceOn(top + length))) ? undefined : top + length;
}

export function searchHeading(
  records: readonly SampleRecord[],
  { delimiter, header, skipRows, types }: TableSettings,
): Heading {
  const page = new Page(records);
  const { top, rival } =
    skipRows === undefined && records.length > 1 ? findTop(page, header) : { top: 0, rival: undefined };
  const rowNamesShare = (header ?? true) === true ? page.rowNamesShare(top, skipRows === undefined) : 0;
  const hasRowNames = rowNamesShare >= ROW_NAMES_SHARE;
  const evidence = page.evidenceOn(top);
  const hasHeader = header === undefined ? hasRowNames || saysNames(evidence) : header === true;
  const readsText = types === "string" || types === "category";
  const hasUnits =
    hasHeader &&
    !readsText &&
    top + 2 < records.length &&
    isUnitsRow(records[top + 1], page.below(top + 1)) &&
    // A row that has lost a delimiter has words above numbers too.
    (records[top + 1].fields.length >= usedCount(records[top]) + Number(hasRowNames) ||
      records[top + 1].fields.some(isUnit));
  const { fields, shapes } = records[top];
  // A row that has lost a delimiter has words above numbers, as a header has.
  const hasDigits =
    shapes.some(isTyped) || (!hasRowNames && fields.length < page.usedWidth && /\d\d/.test(fields.join()));
  const mayBeShifted = hasHeader && fields.length !== page.width && hasDigits;
  const isDoubtful = header === undefined && !hasUnits && (mayBeShifted || (!hasRowNames && evidence.isDoubtful));
  return {
    titles: top,
    hasHeader,
    isDoubtful,
    rival: rival ?? (skipRows === undefined ? laterStart(page, top, delimiter === "whitespace") : undefined),
    hasRowNames,
    mayHaveRowNames: hasHeader && !hasRowNames && rowNamesShare > 0,
    hasUnits,
  };
}

/** A header on the first line, about which there is nothing to note. */
export const PLAIN_HEADING: Heading = {
  titles: 0,
  hasHeader: true,
  isDoubtful: false,
  rival: undefined,
  hasRowNames: false,
  mayHaveRowNames: false,
  hasUnits: false,
};

export function findHeading(records: readonly SampleRecord[], options: TableSettings): Heading {
  return hasPlainHeading(records, options) ? PLAIN_HEADING : searchHeading(records, options);
}
