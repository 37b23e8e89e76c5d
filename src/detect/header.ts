// Whether a record holds names, data or units. Each of its cells is compared with the column below it.
import { type CellKind, isTyped, kindOf, mayBeList } from "../values/cell-kind.js";
import { type Cells, columnKinds, filledCount, isFilled, usedCount, widthOf } from "./sample.js";
import { commonest, type Signs, share, sum, weigh } from "./signs.js";
import { isNearNumber, isUnit, isUsualName, isYear } from "./words.js";

/** What one cell is to the column below it. */
type Role =
  /** Text or a time above numbers, and the like. */
  | "label"
  /** The same, but the column may have such cells itself: "<0.5", or an "absent" that it has again. */
  | "weakLabel"
  /** A number above numbers, and the like. */
  | "value"
  | "year"
  /** A missing marker above values. */
  | "marker"
  /** "inf" or "nan" above numbers, which is a name as often as a number. */
  | "numberWord"
  /** A value above text. */
  | "strayValue"
  | "none";

interface Column {
  readonly cell: string;
  role: Role;
  /** The filled cells below, and the kind of most. */
  readonly below: readonly string[];
  readonly kind: CellKind;
}

interface Comparison {
  readonly record: Cells;
  readonly rows: readonly Cells[];
  readonly columns: readonly Column[];
  /** Whether the record comes again whole. Such lines are not among the rows. */
  readonly isRepeated: boolean;
  /** How many cells have each role. */
  readonly count: Readonly<Record<Role, number>>;
}

export const usualNames = ({ fields }: Cells): number => fields.filter(isUsualName).length;

const isListOrText = (cell: string): boolean => mayBeList(cell) || kindOf(cell) === "text";

function roleOf(record: Cells, at: number, rows: readonly Cells[], below: readonly string[], usual: CellKind): Role {
  const field = record.fields[at];
  // A stray quote makes no name of a value.
  const hasQuote = /"|^''|^'[^']*$/.test(field);
  const kind = hasQuote ? kindOf(field.replace(/["']/g, "")) : record.kinds[at];
  const recurs = rows.some(({ fields }) => fields[at] === field);
  if (kind === "empty")
    return isFilled(field) && (isTyped(usual) || recurs || widthOf(record) === 1) ? "marker" : "none";
  if (kind === "number" && /^ *[a-z]+ *$/i.test(field) && usual === "number") return recurs ? "value" : "numberWord";

  if (kind !== "text" && (kind === usual || usual === "empty")) return "value";
  if (!isTyped(usual)) return kind === "number" || kind === "time" ? "strayValue" : "none";
  if (kind === "number" || hasQuote) return "none";
  const isMixed = share(rows, ({ kinds }) => kinds[at] === "text") >= share(rows, ({ kinds }) => kinds[at] === usual);
  // Answers such as "1,2" read as numbers with a decimal comma, but say little about the cell above them.
  const mayBeLists = usual === "number" && new Set(below).size < 4 && below.every(isListOrText);
  return isMixed || mayBeLists || recurs || isNearNumber(field) ? "weakLabel" : "label";
}

const stepsOf = (cells: readonly string[]): number[] => cells.slice(1).map((cell, at) => +cell - +cells[at]);
const valuesUnderYears = (columns: readonly Column[]): string[] =>
  columns.flatMap(({ role, below }) => (role === "year" ? below : []));

/**
 * Whether these cells could be the years that name a wide table's columns: they rise or fall, above other values.
 *
 *   region,1990,2000      Ann,1920,1998
 *   north,1.5,2.5         Bob,1931,1999    here they are data
 */
function areYearNames(columns: readonly Column[]): boolean {
  const cells = columns.map(({ cell }) => cell);
  const directions = new Set(stepsOf(cells).map(Math.sign));
  const values = columns.flatMap(({ below }) => below.filter((cell) => kindOf(cell) === "number"));
  return cells.every(isYear) && directions.size < 2 && !directions.has(0) && share(values, isYear) <= 0.5;
}

function compare(record: Cells, following: readonly Cells[]): Comparison {
  // The cells of a ragged row may be in the wrong columns, and a header that is repeated whole has no values.
  const isRepeat = ({ fields }: Cells): boolean =>
    fields.length > 1 && record.fields.every((field, at) => field === fields[at]);
  const alike = following.filter((row) => widthOf(row) === widthOf(record));
  const even = alike.length * 2 >= following.length ? alike : following;
  const rows = record.kinds.includes("text") ? even.filter((row) => !isRepeat(row)) : even;
  const columns = columnKinds(rows, widthOf(record)).map((kind, at): Column => {
    const filled = rows.filter(({ kinds }) => (kinds[at] ?? "empty") !== "empty");
    const below = filled.map(({ fields }) => fields[at].trim());
    return { cell: record.fields[at].trim(), role: roleOf(record, at, rows, below, kind), below, kind };
  });
  const numbers = columns.filter(({ role }, at) => record.kinds[at] === "number" && role !== "numberWord");
  if (areYearNames(numbers)) for (const column of numbers) column.role = "year";
  const count = { label: 0, weakLabel: 0, value: 0, year: 0, marker: 0, numberWord: 0, strayValue: 0, none: 0 };
  for (const { role } of columns) count[role]++;
  return { record, rows, columns, count, isRepeated: rows.length < even.length };
}

/** Whether three numbers or more go up or down in equal steps. */
function isSeries({ fields, kinds }: Cells): boolean {
  const steps = stepsOf(fields.filter((_, at) => kinds[at] === "number"));
  return steps.length > 1 && steps.every((step) => step === steps[0] && step !== 0);
}

/** Whether the cells count the rows from 0 or 1. */
const isCounted = (cells: readonly string[]): boolean =>
  /^[01]$/.test(cells[0]) && share(stepsOf(cells), (step) => step !== 1) < 0.5;

/**
 * How many columns of text pass a test. Where no value shows that a record is the header, words must: so none counts if
 * any cell is unlike a name, comes again below, or has digits as the codes below it have.
 */
function textColumns({ columns, count }: Comparison, test: (column: Column) => boolean): number {
  const isLikeData = ({ cell, below, kind }: Column): boolean =>
    kind === "text" &&
    (/^[^\p{L}_]|[|'"]|( .*){3}/u.test(cell) ||
      below.includes(cell) ||
      (/\d/.test(cell) && below.every((code) => /\d/.test(code))));
  if (count.value > 0 || columns.some(isLikeData)) return 0;
  return columns.filter((each) => each.kind === "text" && each.cell !== "" && test(each)).length;
}

/** Above 0 a record is the header. Between -1 and 1 it could be either, and gets a note. */
export const HEADER_SIGNS: Signs<Comparison> = {
  comesFirst: { weight: 0.25, example: "Ada,Byron\nAlan,Turing", test: () => true },
  label: { weight: 1.5, example: "p50\n1.5\n2.5", test: ({ count }) => count.label > 0 },
  value: { weight: -1.5, example: "Oslo,1.5\nLima,2.5", test: ({ count }) => count.value > 0 },
  onlyWeakLabels: {
    weight: 0.5,
    example: "<0.5,2\n1.5,3\n2.5,4",
    test: ({ count }) => count.weakLabel > 0 && count.label === 0,
  },
  asManyValuesAsLabels: {
    weight: -0.8,
    example: "ill,0.5\n1,3.25\n2,3.75",
    test: ({ count }) => count.label > 0 && count.value >= count.label + count.weakLabel,
  },
  farMoreLabels: {
    weight: 1,
    example: "p1,p2,p3,p4,500\n1,2,3,4,5",
    test: ({ count }) => count.value > 0 && count.label > 3 * count.value,
  },
  // Numbers may be names, but not a time above times.
  timeAboveTimes: {
    weight: -1,
    example: "31.12.2015;DG;5\n31.12.2015;1;6\n31.12.2015;2;7",
    test: ({ columns, count }) =>
      count.value > count.label && columns.some(({ role, kind }) => role === "value" && kind === "time"),
  },
  marker: { weight: -1.25, example: "a,NA\nb,5", test: ({ count }) => count.marker > 0 && count.label === 0 },
  allComeAgain: {
    weight: -0.5,
    example: "open,Oslo\nnew,Oslo\nopen,Lima",
    test: ({ columns, count, isRepeated }) => {
      const filled = columns.filter(({ cell }) => cell !== "");
      const again = filled.filter(({ cell, below }) => below.includes(cell)).length;
      // A header may be repeated too, but none of its names stands in a row.
      return columns.length > 1 && count.label === 0 && again >= (isRepeated ? 1 : filled.length);
    },
  },
  numberWord: { weight: -0.3, example: "a,inf\nb,5", test: ({ count }) => count.numberWord > 0 },
  // A row that has lost or gained a delimiter has words above numbers too.
  mayBeShifted: {
    weight: -0.8,
    example: "7,Ann\nBo,8\nCy,9",
    test: ({ record, rows, count }) =>
      count.label > 0 &&
      count.value === 0 &&
      (count.strayValue > 0 ||
        share(rows, (row) => usedCount(row) > usedCount(record) && widthOf(row) > widthOf(record)) >= 0.5 ||
        (widthOf(record) !== commonest(rows.map(widthOf)) && /\d|true|false/i.test(record.fields.join()))),
  },
  usualName: {
    weight: 0.5,
    example: "name,5,7\nAnn,6,9",
    test: ({ columns }) =>
      columns.some(({ cell, below }) => cell.length > 1 && isUsualName(cell) && !below.some(isUsualName)),
  },
  mostlyUsualNames: {
    weight: 0.6,
    example: "name,city\nAda,London",
    test: (each) =>
      textColumns(each, ({ cell }) => isUsualName(cell)) * 2 >= Math.max(filledCount(each.record) - each.count.year, 1),
  },
  // R and pandas write a column of row labels, and give it no name.
  unnamedIndex: {
    weight: 1,
    example: ",word,theme\na,x,y\nb,z,w",
    test: (each) => {
      const [{ cell, below, kind }, ...named] = each.columns;
      const isIndex =
        kind === "text"
          ? new Set(below).size === Math.max(each.rows.length, 2)
          : kind === "number" && below.length * 2 > each.rows.length && isCounted(below);
      const areWords = named.every((column) => (kind === "text" ? /^[a-z_][\w.]*$/i : /./).test(column.cell));
      return cell === "" && isIndex && areWords && textColumns(each, () => true) > 0;
    },
  },
  // pandas names its rows and columns 0, 1, 2 when it has nothing better.
  countedColumns: {
    weight: 3,
    example: ",0,1\n0,5,7\n1,6,9",
    test: ({ record: { fields }, columns: [index], rows }) => {
      if (fields.length < 2 || fields.some((field, at) => field !== (at === 0 ? "" : String(at - 1)))) return false;
      // An index that is no count, such as one of years, is only reason for doubt.
      return (
        index.below.slice(0, 2).some((cell) => /^[01]$/.test(cell)) || (index.below.length === rows.length && 1 / 3)
      );
    },
  },
  series: {
    weight: 0.5,
    example: "0,1,2\n5,7,8",
    test: ({ record, rows, count }) =>
      count.value > 0 && isSeries(record) && !(rows.length > 1 && rows.every(isSeries)),
  },
  labelBeforeSeries: {
    weight: 1.1,
    example: "nm,1,2,3\n380,5,7,8\n390,6,2,9",
    test: ({ record, rows, columns }) => columns[0].role === "label" && isSeries(record) && !rows.some(isSeries),
  },
  wordAboveCodes: {
    weight: 0.8,
    example: "Seat\nA1\nB2\nC3",
    test: (each) =>
      textColumns(
        each,
        ({ cell, below }) =>
          !/\d/.test(cell) && new Set(below).size > 2 && below.every((code) => /^\S*\d\S*$/.test(code)),
      ) > 0,
  },
  // A column whose values all come again would have this one again too.
  newAmongRepeats: {
    weight: 0.8,
    example: `outcome\n${"wilt\nthrive\n".repeat(6)}`,
    test: (each) => textColumns(each, ({ below }) => below.length >= 12 && new Set(below).size * 6 <= below.length) > 0,
  },
  lowerCaseAboveCapitals: {
    weight: 0.8,
    example: "capital\nRome\nLima\nOslo",
    test: (each) =>
      textColumns(
        each,
        ({ cell, below }) => below.length > 2 && /^[a-z_]+$/.test(cell) && below.every((word) => /^\p{Lu}/u.test(word)),
      ) > 0,
  },
  // A wide table has years as names, but one year may as well be a value.
  oneYear: {
    weight: -0.5,
    example: "Ann,1950\nBob,2300\nCy,870",
    test: ({ count, columns }) => count.year === 1 || (count.year > 1 && valuesUnderYears(columns).length === 0),
  },
  manyYears: {
    weight: 0.75,
    example: "1990,1991,1992,1993,1994\n1810,1722,1650,2300,2400",
    test: ({ count }) => count.year > 4,
  },
  yearsStandApart: {
    weight: 0.75,
    example: "Perú,2022\nAL,-29.17",
    test: ({ record, columns, count }) => {
      const sizes = valuesUnderYears(columns).map((cell) => Math.abs(Number.parseFloat(cell)));
      const isApart = sizes.every((size) => size < 1000) || sizes.every((size) => size > 4400);
      return count.year > (record.kinds.includes("text") ? 0 : 1) && sizes.length > 0 && isApart;
    },
  },
};

export interface HeaderVerdict {
  readonly isHeader: boolean;
  readonly isSure: boolean;
  /** How many cells look like names for the values below, and how many like values themselves. */
  readonly labels: number;
  readonly values: number;
  /** Whether it has labels and no values. */
  readonly isPlain: boolean;
}

export function judgeHeader(record: Cells, rows: readonly Cells[]): HeaderVerdict {
  const comparison = compare(record, rows);
  const { label, weakLabel, value, year } = comparison.count;
  const score = weigh(HEADER_SIGNS, comparison);
  const isHeader = score > 0;
  const [labels, values] = [label + weakLabel + (isHeader ? year : 0), value + (isHeader ? 0 : year)];
  return { isHeader, isSure: Math.abs(score) >= 1, labels, values, isPlain: labels > 0 && values === 0 };
}

/**
 * Whether the record under the header gives units. It has no value for any typed column, and is no ordinary row
 * with words in place of its numbers.
 *
 *   time,temp      name,score
 *   s,degC         ann,absent    this is a row
 */
export function isUnitsRow(record: Cells, rows: readonly Cells[]): boolean {
  if (record.kinds.some(isTyped) || record.fields.some((field) => field.length > 40 || /\d{4}/.test(field)))
    return false;
  const { columns } = compare(record, rows);
  const filled = columns.filter((_, at) => record.kinds[at] !== "empty");
  const typed = filled.filter(({ kind }) => isTyped(kind));
  if (typed.length === 0 || typed.some(({ cell, below }) => isNearNumber(cell) || below.includes(cell))) return false;
  const units = sum(typed, ({ cell }) => Number(isUnit(cell)));
  if (!filled.every(({ kind, cell }) => isTyped(kind) || isUnit(cell))) return units >= 2 && units * 2 > typed.length;
  const labelsAll = columns.every((each) => !isTyped(each.kind) || typed.includes(each));
  return units * 2 >= typed.length || (labelsAll && new Set(typed.map(({ cell }) => cell)).size > 1);
}
