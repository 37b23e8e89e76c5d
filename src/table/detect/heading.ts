// Which of the first records are titles, and whether the one after them has the names.
import type { TableSettings } from "../options.js";
import { commonest, type SampleRecord, share } from "./records.js";
import { columnShapes, type Shape, shapeOf, shapesOf } from "./shapes.js";

const MOST_TITLES = 100;
const BODY_RECORDS = 30;

export interface Heading {
  /** How many records precede the header, or the data where there is none. */
  readonly titles: number;
  readonly hasHeader: boolean;
  /** False when the record taken for the header could be data too. */
  readonly isClear: boolean;
}

/** How many columns say that a record is names, because it differs from those below, and how many that it is data. */
interface Votes {
  readonly names: number;
  readonly data: number;
}

const isClear = ({ names, data }: Votes): boolean => names > 0 && data === 0;
const isTyped = (shape: Shape): boolean => shape !== "text" && shape !== "empty";
const filledFields = ({ fields }: SampleRecord): string[] => fields.filter((field) => field.trim() !== "");

/** Years as the names of a wide table: country, 2019, 2020. */
function areYearNames(cells: readonly string[], below: readonly string[]): boolean {
  const yearOf = (cell: string): number => (/^\s*(?:1[89]|2[01])\d\d\s*$/.test(cell) ? Number(cell) : Number.NaN);
  const years = cells.map(yearOf);
  const step = years[1] - years[0];
  const isSeries = years.length > 1 && step !== 0 && years.every((year, at) => year === years[0] + at * step);
  return isSeries && below.map(yearOf).some(Number.isNaN);
}

function votesOn(records: readonly SampleRecord[], at: number): Votes {
  const body = records.slice(at + 1, at + 1 + BODY_RECORDS);
  const shapes = shapesOf(records[at]);
  const numbersOf = ({ fields }: SampleRecord): string[] => fields.filter((_, column) => shapes[column] === "number");
  if (body.length > 0 && areYearNames(numbersOf(records[at]), numbersOf(body[0]))) return { names: 1, data: 0 };
  const votes = { names: 0, data: 0 };
  for (const [column, below] of columnShapes(body, shapes.length).entries()) {
    const shape = shapes[column];
    if (isTyped(shape) && (shape === below || below === "empty")) votes.data++;
    else if ((shape === "text" || shape === "date") && isTyped(below)) votes.names++;
  }
  return votes;
}

/** A test for lines that say something about a table of `width` columns instead of being a row of it. */
function captionTest(records: readonly SampleRecord[], width: number): (record: SampleRecord) => boolean {
  const rows = records.filter(({ fields }) => fields.length === width);
  const isFull = (record: SampleRecord): boolean => filledFields(record).length > 1;
  const rowsAreFull = share(rows, isFull) >= 0.5 || isFull(rows[rows.length - 1]);
  return (record) => {
    if (record.fields.length !== width && record.fields[0].startsWith("#")) return true;
    const standsOut = record.fields.length < width || rowsAreFull;
    return standsOut && !isFull(record) && filledFields(record).every((field) => shapeOf(field) !== "number");
  };
}

function countTitles(records: readonly SampleRecord[], header: TableSettings["header"]): number {
  const width = commonest(records.map(({ fields }) => fields.length).filter((each) => each > 1)) ?? 1;
  const isCaption = captionTest(records, width);
  const isRow = (record: SampleRecord): boolean => record.fields.length === width && !isCaption(record);
  const top = records.slice(0, Math.min(MOST_TITLES, records.length - 1));
  const hasNames = (at: number): boolean => at >= 0 && isRow(records[at]) && isClear(votesOn(records, at));

  // Export lines of any shape can stand above a clear header, when a blank line or another width sets them off.
  const setOff = top.findIndex((record, at) => record.followsBlankLine && at >= Math.min(width, 2));
  const holdsNoData = (_: SampleRecord, at: number): boolean => votesOn(records, at).data === 0;
  if (hasNames(setOff) && top.slice(0, setOff).every(holdsNoData)) return setOff;
  const firstRow = top.findIndex(isRow);
  if (hasNames(firstRow)) {
    // Merged cells above the names leave a row with gaps.
    const [upper, lower] = [firstRow, firstRow + 1].map((at) => filledFields(records[at]).length);
    return lower === width && upper < width - 1 && hasNames(firstRow + 1) ? firstRow + 1 : firstRow;
  }

  // Where there is no header, a line of the full width at the very top is data.
  if (header !== undefined && header !== true && records[0].fields.length === width) return 0;
  let titles = 0;
  while (titles < top.length && isCaption(records[titles])) titles++;
  // A header may have one name only, as when pandas writes an index and a value.
  const last = records[titles - 1];
  const hasOneName = last?.fields.length === width && filledFields(last).length === 1;
  const mayBeHeader = hasOneName && !records[titles].followsBlankLine && (header ?? width === 2) === true;
  return mayBeHeader && votesOn(records, titles).data > 0 ? titles - 1 : titles;
}

export function findHeading(records: readonly SampleRecord[], { header, skipRows }: TableSettings): Heading {
  const titles = skipRows === undefined && records.length > 1 ? countTitles(records, header) : 0;
  if (header !== undefined) return { titles, hasHeader: header === true, isClear: true };
  const votes = votesOn(records, titles);
  return { titles, hasHeader: votes.data === 0 || votes.names > votes.data, isClear: isClear(votes) };
}
