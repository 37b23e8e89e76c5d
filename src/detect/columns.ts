// The last phases for delimited text: how many columns it has, their names, and what a survey of its rows shows.

import { MAX_COLUMNS } from "../base/abi.js";
import { advice, option, say } from "../base/advice.js";
import { quote } from "../base/errors.js";
import { uniqueNames } from "../formats/columns.js";
import { quotesAsText, SPARE_FIELDS_NOTE, tooManyColumns } from "../formats/csv-messages.js";
import type { Dialect } from "../formats/options.js";
import { isTyped, kindOf } from "../values/cell-kind.js";
import { statesConvention } from "../values/options/convention.js";
import type { Detected, Surroundings } from "./detected.js";
import { type Draft, needsSample } from "./draft.js";
import { HEAD_BYTES } from "./head.js";
import { type Heading, withRowName } from "./heading.js";
import { openCensus } from "./numbers/census.js";
import { settleMarks } from "./numbers/marks.js";
import { placePercent } from "./percent.js";
import { columnKinds, isFilled, type SampleRecord, usedCount, widthOf } from "./sample.js";
import { commonest, share } from "./signs.js";
import { spareHabits, surveyRows, usedWidth } from "./survey.js";

/** Blanks around names and numbers can be nothing but layout, so those around text are taken for it too. */
function trimPadding(draft: Draft, records: readonly SampleRecord[], hasHeader: boolean): void {
  const hasBlanks = (field: string): boolean => field !== field.trim() && /^[ \t]|[ \t]$/.test(field);
  const { delimiter, quote: mark = '"' } = draft.options;
  if (share(records, ({ bare, text }) => bare.some(hasBlanks) || text.includes(`${delimiter} ${mark}`)) < 0.6) return;
  const padded = records
    .slice(Number(hasHeader))
    .flatMap(({ bare }) => bare.filter(hasBlanks).map((field) => kindOf(field)));
  if (!padded.includes("number") && !(hasHeader && records[0].bare.some(hasBlanks))) return;
  draft.options = { ...draft.options, trim: true };
  // Names and numbers are trimmed either way.
  if (padded.includes("text")) draft.departs("Blanks around the fields were read as padding", advice({ trim: false }));
}

/** Notes where rows of another width, or lines that are not cut at all, could be the right reading. */
function doubtWidth(draft: Draft, model: SampleRecord, rows: readonly SampleRecord[], hasHeader: boolean): void {
  const { stated, options } = draft;
  const mayBeUncut = stated.delimiter === undefined && options.delimiter === ",";
  const counts = rows.map(widthOf);
  const other = commonest(counts.filter((count) => count !== widthOf(model)));
  const isTie = share(counts, (count) => count === other) >= share(counts, (count) => count === widthOf(model));
  const read = `Rows were read as having ${widthOf(model)} fields`;
  if (other === 1 && isTie && mayBeUncut && (!hasHeader || model.fields[1]?.startsWith(" ")))
    draft.doubts(read, "the file could have one column", advice({ delimiter: ";" }));
  else if (other !== undefined && isTie && !hasHeader)
    draft.doubts(read, `as many have ${other}`, draft.namesAdvice(uniqueNames(Array(other).fill("")), rows[0].start));
  const isDecimal = ({ text }: SampleRecord): boolean => /^"?-?\d+,\d+"? *$/.test(text);
  const areDecimals =
    !hasHeader && widthOf(model) === 2 && share(rows, (row) => isDecimal(row) || kindOf(row.text) === "empty") >= 0.75;
  if (areDecimals && mayBeUncut && stated.header === undefined && !statesConvention(stated))
    draft.doubts(
      "The lines were read as two columns",
      "each could be one number",
      draft.adviceBelowTitles({ decimal: "," }),
    );
}

function noteNames(draft: Draft, written: readonly string[], names: readonly string[]): void {
  const renamed = names.find((name, at) => isFilled(written[at]) && name !== written[at].trim());
  const garbled = names.find((name) => name.includes("\ufffd"));
  if (renamed) draft.notes.push(`Duplicate names got a suffix, as in ${quote(renamed)}.`);
  if (garbled) {
    const remedy = say`set ${option("encoding")} to what the file uses, as in ${advice({ encoding: "windows-1252" })}`;
    draft.notes.push(say`The name ${quote(garbled)} is not valid UTF-8; ${remedy}.`);
  }
  if (written.length > names.length) draft.notes.push(SPARE_FIELDS_NOTE);
}

/** The header as it is likely to be written, where the options give the names. */
function likelyHeaderLines(names: readonly string[], { delimiter = ",", quote: mark = '"' }: Dialect): string[] {
  const between = delimiter === "whitespace" ? " " : delimiter;
  return [names.join(between), ...(mark === null ? [] : [names.map((name) => mark + name + mark).join(between)])];
}

/** The table under its heading, before the survey. */
interface Outline {
  /** Its first record. An input without any has none. */
  readonly top: SampleRecord | undefined;
  readonly rows: readonly SampleRecord[];
  /** Where the first row starts. */
  readonly start: number;
  /** The names as the file or the options have them. Without either, that is an empty string for each field. */
  readonly written: readonly string[];
  /** How many of them are known to be in use. */
  readonly width: number;
}

function outline(draft: Draft, heading: Heading, refuse: Surroundings["refuse"]): Outline {
  const { stated, records } = draft;
  const given = typeof stated.header === "object" ? stated.header : undefined;
  const top = records.at(heading.top);
  if ((given ?? top?.fields ?? []).length > MAX_COLUMNS) throw refuse(top?.start ?? 0, "limit", tooManyColumns());
  if (top === undefined) return { top, rows: [], start: draft.from, written: given ?? [], width: given?.length ?? 0 };
  if (heading.header === "sure" && top.hasOpenQuote)
    throw refuse(top.start, "syntax", say`the header has an unclosed quote; ${quotesAsText()}`);
  const repeatsNames = given?.every((name, at) => name.trim() === top.fields[at]?.trim()) === true;
  if (repeatsNames) {
    const what = say`Skipped line ${draft.lineAt(top.start)}, which has the names given in ${option("header")}`;
    draft.notes.push(say`${what}; set ${advice({ header: true })} instead.`);
  }
  const hasHeader = heading.header !== "none";
  const firstRow = heading.top + Number(hasHeader || repeatsNames) + Number(heading.hasUnits === true);
  const start = firstRow > heading.top ? records[firstRow - 1].end : draft.from;
  const rows = records.slice(firstRow);
  if (stated.delimiter === undefined && stated.trim === undefined)
    trimPadding(draft, records.slice(heading.top), hasHeader);
  const names = given ?? (heading.hasRowNames ? withRowName(top.fields) : undefined);
  if (names !== undefined) return { top, rows, start, written: names, width: names.length };

  // The header shows the columns, or else a row of the commonest length does.
  const usualWidth = commonest(rows.map(widthOf));
  const model = hasHeader ? top : (rows.find((row) => widthOf(row) === usualWidth) ?? top);
  doubtWidth(draft, model, rows, hasHeader);
  const written = model.fields.map((field) => (hasHeader ? field : ""));
  const alike = rows.filter((row) => widthOf(row) === widthOf(model) && widthOf(row) === usualWidth);
  const width = hasHeader || needsSample(stated) ? Math.max(...[model, ...alike].map(usedCount), 1) : written.length;
  return { top, rows, start, written, width };
}

/** Surveys the rows of an outline. Saved options do not hold their habits, so that is done even when all is stated. */
function surveyColumns(draft: Draft, heading: Heading, table: Outline, marksOf: Surroundings["marksOf"]): Detected {
  const { input, stated } = draft;
  const { top, rows, start, written, width } = table;
  const samples = needsSample(stated);
  const hasHeader = heading.header !== "none";
  const isHeaderWhole =
    top !== undefined && hasHeader && !heading.hasRowNames && !heading.hasUnits && isFilled(written[width - 1]);
  const names = uniqueNames(written.slice(0, width));
  const headerLines = isHeaderWhole ? [top.text] : likelyHeaderLines(names, draft.options);
  const { options, notes } = placePercent(draft.options, names, rows);
  const body = draft.headFrom(start);
  const census =
    samples && !statesConvention(stated) ? openCensus(body, options, names, rows, marksOf !== undefined) : undefined;
  // A live stream that does not wait for its head learns the habits as it goes.
  const hasHead = width > 0 && (input.final || input.bytes.length > HEAD_BYTES);
  const runs = hasHead ? surveyRows(body, { ...options, headerLines }, width, census?.addWindow) : [];
  const used = samples ? usedWidth(runs, width, written.length) : width;
  if (used > width) return surveyColumns(draft, heading, { ...table, width: used }, marksOf);

  noteNames(draft, written, names);
  const headerSpare = hasHeader ? written.length - width : 0;
  // In a single column of text, the name can be a value too.
  const skipsRepeats = width > 1 || (hasHead && isTyped(columnKinds(samples ? rows : draft.sample(start), 1)[0]));
  const habits = {
    ...(hasHead ? spareHabits(runs, width, headerSpare) : { headerSpare }),
    ...(skipsRepeats && { headerLines }),
  };
  const numbers = census && settleMarks(census, options, names, marksOf?.(names, options.delimiter));
  const header = top && {
    header: isHeaderWhole || names,
    skipRows: draft.lineAt(isHeaderWhole ? top.start : start) - 1,
  };
  return {
    ...numbers,
    options: { ...options, ...numbers?.options, ...header },
    names,
    habits,
    notes: [...draft.notes, ...notes, ...(numbers?.notes ?? [])],
    skipped: start,
    evidence: top && { header: typeof stated.header === "object" ? "sure" : heading.header, top, rows, census },
  };
}

export function settleColumns(draft: Draft, heading: Heading, { refuse, marksOf }: Surroundings): Detected {
  return surveyColumns(draft, heading, outline(draft, heading, refuse), marksOf);
}
