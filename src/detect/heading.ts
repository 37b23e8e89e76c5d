// What stands above the rows: titles and key-value lines, the header, and a row of units.
import { advice, eitherOf, type Message, option } from "../base/advice.js";
import { quote } from "../base/errors.js";
import { uniqueNames } from "../formats/columns.js";
import { isTyped } from "../values/cell-kind.js";
import type { Draft } from "./draft.js";
import { type HeaderVerdict, isUnitsRow, judgeHeader, usualNames } from "./header.js";
import { columnKinds, filledCount, isFilled, outsideQuotes, type SampleRecord, usedCount, widthOf } from "./sample.js";
import { commonest, RULES_OUT, type Signs, share, weigh } from "./signs.js";
import { isUnit, isUsualName, isYear } from "./words.js";

const MAX_TITLES = 100;
const ROWS_COMPARED = 30;
/** Leaves room for a damaged row in a small table. */
const ROW_NAMES_SHARE = 0.75;

export interface Heading {
  /** The first record of the table: its header if it has one. */
  readonly top: number;
  /** "doubtful" where that record was taken for names but could be data. */
  readonly header: "sure" | "doubtful" | "none";
  /** Whether the header has no name for the first column. */
  readonly hasRowNames?: boolean;
  readonly hasUnits?: boolean;
}

/** A sentence, which its commas or spaces may have cut into fields: "Stock list, March 2024". */
function isProse({ fields, bare, text }: SampleRecord): boolean {
  if (fields.length === 1) return fields[0].trim().includes(" ") && bare.length === 1;
  if (bare.slice(0, -1).some((field) => /^\S+[,:]$/.test(field)) && !fields.join("").includes(" ")) return true;
  return /^\S+ \S+ \S+ \S/.test(text) && !/ [,;]/.test(text) && fields.slice(1).every((field) => field.startsWith(" "));
}

/** The sampled records, with their usual width and the verdict on each as a header. */
class Page {
  readonly width: number;
  /** The width without the empty fields that all rows end in. */
  private readonly usedWidth: number;
  private readonly rowsAreFull: boolean;
  private readonly verdicts: HeaderVerdict[] = [];

  constructor(readonly records: readonly SampleRecord[]) {
    const counts = records.map(widthOf);
    // Of two blocks that are as long, the lower is the table.
    const hasBlocks = records.some((_, at) => this.followsGap(at));
    const width = commonest((hasBlocks ? counts.toReversed() : counts).filter((count) => count > 1)) ?? 1;
    const endsEvenly = counts.slice(-2).every((count) => count === width);
    // Many lines of one field and a few of more are one column, unless the few are a table below its titles.
    this.width = endsEvenly || share(counts, (count) => count > 1) >= 0.25 ? width : 1;
    const rows = records.filter((record) => widthOf(record) === this.width);
    this.usedWidth = Math.max(...rows.map(usedCount), Math.min(this.width, 2));
    this.rowsAreFull = share(rows, (row) => filledCount(row) > 1) >= 0.5 || filledCount(rows.at(-1) ?? records[0]) > 1;
  }

  below(at: number): SampleRecord[] {
    return this.records.slice(at + 1, at + 1 + ROWS_COMPARED);
  }

  /** Whether a blank line comes before a record, or a line of delimiters, as which a spreadsheet saves one. */
  followsGap(at: number): boolean {
    return at > 0 && (this.records[at].followsBlankLine || filledCount(this.records[at - 1]) === 0);
  }

  verdictOn(at: number): HeaderVerdict {
    if (this.verdicts[at] !== undefined) return this.verdicts[at];
    const verdict = judgeHeader(this.records[at], this.below(at));
    // A stray quote shifts the words of a row above numbers, where they look like names.
    const isBroken = this.records[at].bare.some((field) => /^ *"/.test(field));
    this.verdicts[at] = isBroken ? { ...verdict, isSure: false, isPlain: false } : verdict;
    return this.verdicts[at];
  }

  /** A line of at most one word or phrase, which says something about the table instead of being a row of it. */
  isCaption(record: SampleRecord): boolean {
    if (widthOf(record) !== this.width && record.fields[0].startsWith("#")) return true;
    const standsOut = widthOf(record) < this.width || this.rowsAreFull;
    return standsOut && filledCount(record) <= 1 && !record.kinds.includes("number");
  }

  /** Whether a record has the table's width, give or take empty fields at its end. */
  isRow(record: SampleRecord): boolean {
    return widthOf(record) >= this.usedWidth && usedCount(record) <= this.width && !this.isCaption(record);
  }

  /** Whether a record has numbers, dates or "key:" cells, which a header has not. */
  hasValues(at: number): boolean {
    const { fields, kinds } = this.records[at];
    return fields[0].trim().endsWith(":") || (kinds.some(isTyped) && !this.verdictOn(at).isPlain);
  }

  /**
   * For what share of the rows a record is names for all but the first column, which has a different value in each
   * row. R writes tables so.
   *
   *   ctl,trt
   *   geneA,10,12
   */
  rowNamesShare(at: number, allowsTitles: boolean): number {
    const { fields, kinds, bare, hasOpenQuote } = this.records[at];
    // Lines of one field may be pieces of a damaged cell.
    const below = this.below(at).filter((row, index) => index === 0 || widthOf(row) > Math.min(fields.length - 1, 1));
    const rows = below.filter((row) => widthOf(row) === fields.length + 1);
    const isFull = rows.some((row) => usedCount(row) > fields.length) && fields.every(isFilled);
    if (rows.length < below.length / 2 || !isFull || below[0].followsBlankLine || below.length < 2) return 0;
    // A row that has lost a delimiter is one field short too, but it starts with a number as the others do.
    const startsLikeRows =
      kinds[0] === "number" && rows[0].kinds[0] === "number" && isYear(fields[0]) === isYear(rows[0].fields[0]);
    if (startsLikeRows || hasOpenQuote) return 0;
    // One name alone is more often a title.
    const isName = bare.length === 0 || /^[a-z]\w*$/.test(fields[0]) || isUsualName(fields[0]);
    if (allowsTitles && fields.length === 1 && !isName) return 0;
    const isUnique = new Set(rows.map((row) => row.fields[0])).size === rows.length;
    const { values } = judgeHeader({ fields: ["", ...fields], kinds: ["empty", ...kinds] }, rows);
    const isHeaderNext = this.verdictOn(at + 1).isPlain && below[0] === rows[0];
    return isUnique && values === 0 && !isHeaderNext ? rows.length / below.length : 0;
  }
}

/** The first record of the table's width, and a later one that looks like names. */
interface Rivals {
  readonly page: Page;
  readonly first: number;
  readonly later: number;
  readonly upper: SampleRecord;
  readonly lower: SampleRecord;
  readonly isRightBelow: boolean;
}

/** Above 0 the later record is the header, and the lines above it are titles. */
export const LATER_HEADER_SIGNS: Signs<Rivals> = {
  comesLater: { weight: -1.75, example: "who,pts,run\nann,ill,out\nbo,5,6\ncy,6,7", test: () => true },
  followsBlankLine: {
    weight: 1.5,
    example: "By,ann,x\nOn,mon,y\n\ntown,n,v\nOslo,12,19",
    test: ({ page, first, later, upper }) =>
      page.followsGap(later) && (later > first + 1 || page.width === 1 || isProse(upper)),
  },
  valuesAbove: {
    weight: 1.5,
    example: "Account,12345\nday,n\n2024-01-01,5",
    test: ({ page, first }) => page.hasValues(first),
  },
  proseAbove: {
    weight: 1.5,
    example: "Stock list, March 2024\nid,delta\n1,2.5\n2,1.5",
    test: ({ upper, lower }) => isProse(upper) && !isProse(lower),
  },
  // Merged cells above the names, and key-value lines in a spreadsheet, leave gaps.
  gapsAbove: {
    weight: 2,
    example: "Left,,Right,\nid,b,c,d\n1,2,3,4",
    test: ({ upper, lower, isRightBelow }) => {
      const gaps = filledCount(lower) - filledCount(upper);
      return gaps > 1 || (gaps > 0 && isFilled(upper.fields[0]) && (isRightBelow ? 0.5 : 0.75));
    },
  },
  moreUsualNames: {
    weight: 1,
    example: "Owner,ann\nid,price\n1,2",
    test: ({ upper, lower }) => Math.max(Math.min(usualNames(lower) - usualNames(upper), 1.5), -1),
  },
  severalLabels: {
    weight: 0.5,
    example: "Account,12345\nu,v\n1,2",
    test: ({ page, later }) => page.verdictOn(later).labels > 1 || page.width === 1,
  },
  namesFollow: {
    weight: -0.5,
    example: "Account,12345\nOwner,ann\nu,v\n1,2\n3,4\n5,6",
    test: ({ page, later }) => page.verdictOn(later + 1).isPlain && !page.records[later + 1].fields.every(isUnit),
  },
  hasUnits: {
    weight: RULES_OUT,
    example: "mass,,,speed\nkg,m,s,m/s\n1,2,3,4",
    test: ({ page, later, lower }) =>
      !page.followsGap(later) &&
      page.isRow(page.records[later - 1]) &&
      usualNames(lower) <= usualNames(page.records[later - 1]) &&
      (lower.fields.some(isUnit) || !isProse(page.records[later - 1])) &&
      isUnitsRow(lower, page.below(later)) &&
      !page.hasValues(later - 1),
  },
};

/** The record before `end` that would best replace `first` as the header, and its weight. */
function bestLaterHeader(page: Page, first: number, end: number): { later: number; score: number } | undefined {
  const { records, width } = page;
  const upper = records[first];
  // Only values can show that a later record names them.
  if (!records.some(({ kinds }) => kinds.some(isTyped))) return undefined;
  let best: { later: number; score: number } | undefined;
  for (let later = first + 1; later < end; later++) {
    const [above, lower] = [records[later - 1], records[later]];
    const { labels, values } = page.verdictOn(later - 1);
    const followsData = values > 0 && labels === 0;
    // A row of data ends the heading, and so does a row that starts with a number. A key and its value can look like one.
    const isKeyAndValue = filledCount(above) <= 2 && above.kinds[0] === "text" && (width > 2 || later - first <= 10);
    if ((followsData && !isKeyAndValue) || (above !== upper && above.kinds[0] === "number" && filledCount(above) > 1))
      break;
    if (lower.text === upper.text) break;
    const mayBeNames =
      page.isRow(lower) && lower.kinds.filter(isTyped).length <= usualNames(lower) + Math.max(width - 2, 0);
    if (
      !mayBeNames ||
      !page.verdictOn(later).isPlain ||
      (followsData && !lower.followsBlankLine && usualNames(lower) === 0)
    )
      continue;
    const isRightBelow = above === upper && !lower.followsBlankLine;
    const score = weigh(LATER_HEADER_SIGNS, { page, first, later, upper, lower, isRightBelow });
    if (score > (best?.score ?? -Infinity)) best = { later, score };
  }
  return best;
}

/** The record after a few lines that each have a key and a value, and a blank line. */
function afterKeysAndValues(page: Page, top: number): number | undefined {
  const lines = page.records.slice(top, top + 10);
  const block = lines.findIndex((record, at) => at > 0 && record.followsBlankLine);
  const [first, ...others] = lines.slice(0, block);
  const isPair = (record: SampleRecord): boolean =>
    record.kinds[0] === "text" && filledCount(record) <= 2 && widthOf(record) > 1;
  if (block < 0 || ![first, ...others].every(isPair) || lines[block + 1]?.followsBlankLine) return undefined;
  const isTable = page.width > 1 && (block > 1 ? judgeHeader(first, others).isPlain : !first.kinds.some(isTyped));
  return isTable || (block > 3 && !page.verdictOn(top + block).isHeader) ? undefined : top + block;
}

/** The record with which the table starts, and perhaps another with which it could. */
function findTop(page: Page, mayHaveHeader: boolean, hasHeader: boolean): { top: number; rival?: number | undefined } {
  const { records, width } = page;
  const end = Math.min(MAX_TITLES, records.length - 1);
  const first = records.slice(0, end).findIndex((record) => page.isRow(record));
  if (first > 0 && mayHaveHeader && page.rowNamesShare(first - 1, true) >= ROW_NAMES_SHARE) return { top: first - 1 };
  if (first >= 0) {
    const afterPairs = afterKeysAndValues(page, first);
    const isKeyed =
      afterPairs !== undefined && isTyped(columnKinds(page.below(afterPairs), 1)[0]) && !page.verdictOn(first).isSure;
    if (isKeyed) return { top: afterPairs };
    const best = bestLaterHeader(page, first, end);
    if (best !== undefined && best.score > 0) return { top: best.later };
    // Lines of other widths are titles when names follow them, or a blank line sets them off.
    const isShort = (record: SampleRecord): boolean => widthOf(record) < width && record.kinds[0] !== "number";
    const isSetOff = first > 0 && records[first].followsBlankLine && records.slice(0, first).every(isShort);
    const { isPlain, isHeader, isSure } = page.verdictOn(first);
    // Below rows of data, a row with words for its numbers is no rival.
    const followsRows = records.slice(first + 1, best?.later).some(({ kinds }) => kinds.some(isTyped));
    const least = Math.max(
      usualNames(records[first]),
      Number(followsRows && !records[best?.later ?? 0].followsBlankLine),
    );
    const isRival = best !== undefined && usualNames(records[best.later]) >= least;
    if (isPlain || (isHeader && isSure) || isSetOff) return { top: first, rival: isRival ? best.later : undefined };
  }
  // Where there is no header, a line of the full width at the very top is data.
  if (!mayHaveHeader && widthOf(records[0]) === width) return { top: 0 };
  let top = 0;
  while (top < end && page.isCaption(records[top])) top++;
  // A header may have one name only, as when pandas writes an index and a value.
  const last = records[top - 1];
  const mayBeHeader = top > 0 && widthOf(last) === width && filledCount(last) === 1 && !records[top].followsBlankLine;
  if (!mayBeHeader || !(hasHeader || (mayHaveHeader && width === 2))) return { top };
  const { isPlain, values } = page.verdictOn(top);
  return { top: values > 0 || (!isFilled(last.fields[0]) && !isPlain) ? top - 1 : top };
}

/**
 * The record after lines at the top that could be a title, though no header below them shows it.
 *
 *   Sales report,      Stock list, March 2024      Account,12345
 *   north,5            north,5                     ⏎
 *                                                  north,5
 */
function afterPossibleTitle(page: Page, top: number, isSpaced: boolean): number | undefined {
  const lines = page.records.slice(top, top + 10);
  const [first] = lines;
  const block = lines.findIndex((_, at) => at > 0 && page.followsGap(top + at));
  const isPadded =
    page.width > 1 && usedCount(first) === 1 && / \S/.test(first.fields[0].trim()) && !isUsualName(first.fields[0]);
  const isPhrase = isSpaced && usualNames(first) === 0 && /^\p{Lu}\p{Ll}+(?: \p{Ll}{3,})+$/u.test(first.text);
  // Rows may have a blank after each comma, as a sentence has, but no sentence has one before it.
  const isSpacedAlike = lines.length > 1 && block !== 1 && /^[^,]*[^ ], /.test(outsideQuotes(lines[1]));
  const isAboveColumn = block > 0 || (lines.length > 2 && usualNames(lines[1]) > usualNames(first));
  const isSentence =
    isProse(first) && (page.width > 1 ? !isSpacedAlike && !lines.slice(1).every(isProse) : isAboveColumn);
  const next = block > 0 ? block : Math.min(lines.length - 1, 1);
  if (next > 0 && (isPadded || isPhrase || isSentence)) return top + next;
  return afterKeysAndValues(page, top);
}

/** Returns the record with which the table starts. */
function skipTitles(draft: Draft, page: Page): number {
  const { records, stated, options } = draft;
  const { top, rival } = findTop(page, draft.mayHaveHeader, stated.header === true);
  const lineOf = (at: number): number => draft.lineAt(records[at].start);
  const title = records.slice(0, top).find(filledCount)?.fields.join(" ").trim();
  if (top > 0) draft.skips(records[0].start, records[top].start, title ? `as a title (${quote(title)})` : "as empty");
  // Right above rows without names, the last title could be a row that has lost a delimiter.
  const touchesRows = top > 1 && !page.followsGap(top) && isFilled(records[top - 1].fields[0]);
  const lastTitle = touchesRows && !page.verdictOn(top).isPlain ? top - 1 : undefined;
  const starts = new Set([rival, afterPossibleTitle(page, top, options.delimiter === "whitespace"), lastTitle]);
  const lines = [...starts].flatMap((at) => (at === undefined ? [] : lineOf(at)));
  const choices = lines.map((line) => advice({ skipRows: line - 1 }));
  if (lines.length > 0)
    draft.doubts(
      `The table was read from line ${lineOf(top)}`,
      `it could start on line ${lines.join(" or ")}`,
      eitherOf(choices),
    );
  return top;
}

/** The names of a header that has none for its first column. */
export const withRowName = (names: readonly string[]): string[] => [names.includes("row") ? "" : "row", ...names];

/** Finds the heading among the draft's records, and notes what it skips or doubts. */
export function findHeading(draft: Draft): Heading {
  const { records, stated } = draft;
  const { header, skipRows, types } = stated;
  const page = new Page(records);
  const top = skipRows === undefined && records.length > 1 ? skipTitles(draft, page) : 0;
  const [record, next] = records.slice(top);
  const line = draft.lineAt(record.start);
  const rowNamesShare = draft.mayHaveHeader ? page.rowNamesShare(top, skipRows === undefined) : 0;
  const hasRowNames = rowNamesShare >= ROW_NAMES_SHARE;
  const verdict = page.verdictOn(top);
  const hasHeader = header === undefined ? hasRowNames || verdict.isHeader : header === true;
  const names = uniqueNames(record.fields.slice(0, usedCount(record)));
  const rowNames = uniqueNames(withRowName(names));
  const asTheOther = draft.adviceBelowTitles({ header: !hasHeader });
  if (hasRowNames) {
    // The line could be a row that has lost a delimiter, or the name of one column that has commas.
    const mayBeUncut = names.length === 1 && draft.options.delimiter === "," && stated.delimiter === undefined;
    const choices = [header ? option("header") : asTheOther, ...(mayBeUncut ? [advice({ delimiter: ";" })] : [])];
    draft.departs(
      `Line ${line} is one name short, so the first column was named ${quote(rowNames[0])}`,
      eitherOf(choices),
    );
  } else if (hasHeader && rowNamesShare > 0) {
    const rival = "most rows have one more field, which could be a row name";
    draft.doubts(`Line ${line} was read as the names of all columns`, rival, draft.namesAdvice(rowNames, record.end));
  }

  const mayHaveUnits = hasHeader && types !== "string" && types !== "category" && top + 2 < records.length;
  // A row that has lost a delimiter has words above numbers too.
  const isWhole = mayHaveUnits && (widthOf(next) >= names.length + Number(hasRowNames) || next.fields.some(isUnit));
  const hasUnits = isWhole && isUnitsRow(next, page.below(top + 1));
  const fromByte = (at: number): Message => draft.namesAdvice(hasRowNames ? rowNames : names, at);
  if (hasUnits) draft.departs(`Skipped line ${draft.lineAt(next.start)} as a row of units`, fromByte(next.start));
  else if (isWhole && widthOf(next) > 1 && /^-+$/.test(next.fields.join("")))
    draft.doubts(
      `Line ${draft.lineAt(next.start)} was read as data`,
      "its dashes could be units or a rule",
      fromByte(next.end),
    );
  const isDoubtful = header === undefined && !hasUnits && !hasRowNames && !verdict.isSure;
  const [read, rival] = hasHeader ? ["names", "data"] : ["data", "names"];
  if (isDoubtful) draft.doubts(`Line ${line} was read as ${read}`, `could be ${rival}`, asTheOther);
  return { top, header: !hasHeader ? "none" : isDoubtful ? "doubtful" : "sure", hasRowNames, hasUnits };
}
