// Whether a record holds names or data, judged against the rows below it.
import { share } from "./guesses.js";
import type { SampleRecord } from "./sample.js";
import { columnShapes, isTyped, shapeOf } from "./shapes.js";
import { isNearNumber, isUnit, isUsualName, isYear } from "./words.js";

export type ShapedFields = Pick<SampleRecord, "fields" | "shapes">;

/** How many columns suggest that a record holds names, and how many that it holds data. */
export interface Evidence {
  /** Text above numbers, dates or bools. */
  readonly names: number;
  /** A number above numbers, and the like. */
  readonly data: number;
  /** Whether something speaks against the majority, or nothing for it. */
  readonly isDoubtful: boolean;
}

const cellsBelow = (below: readonly ShapedFields[], column: number): string[] =>
  below.filter(({ shapes }) => (shapes[column] ?? "empty") !== "empty").map(({ fields }) => fields[column].trim());

export const usualNames = ({ fields }: ShapedFields): number => fields.filter(isUsualName).length;

/**
 * Years as the names of a wide table. They rise or fall, and the values below are not years themselves.
 *
 *   region,1990,2000      Ann,1920,1998
 *   north,1.5,2.5         Bob,1931,1999    here they are data
 */
function yearEvidence(record: ShapedFields, below: readonly ShapedFields[]): Evidence | undefined {
  const columns = [...record.shapes.keys()].filter((column) => record.shapes[column] === "number");
  if (columns.length === 0 || below.length === 0 || !columns.every((column) => isYear(record.fields[column])))
    return undefined;
  const years = columns.map((column) => Number(record.fields[column]));
  const steps = years.slice(1).map((year, at) => year - years[at]);
  if (!steps.every((step) => step > 0) && !steps.every((step) => step < 0)) return undefined;

  const values = columns.flatMap((column) => cellsBelow(below, column));
  const hasLabel = usualNames(record) > 0;
  const isSeries = steps.length >= 2 && steps.every((step) => step === steps[0]);
  const asData = { names: 0, data: columns.length, isDoubtful: hasLabel || isSeries || values.length === 0 };
  if (values.length === 0 || share(values, isYear) > 0.5) return asData;
  const sizes = values.map((value) => Math.abs(Number.parseFloat(value.replace(",", "."))));
  const standsApart = sizes.every((size) => size < 1000) || sizes.every((size) => size > 4400);
  const hasText = record.shapes.includes("text");
  const signs = Math.min(steps.length, 2) + Number(hasLabel) + Number(standsApart && (hasText || steps.length > 0));
  return signs === 0 ? { ...asData, isDoubtful: true } : { names: 1, data: 0, isDoubtful: signs < 2 };
}

/** With no typed column to go by, the names have to be known ones, and none of them a value too. */
function areNamesOfText(record: ShapedFields, below: readonly ShapedFields[]): boolean {
  const known = usualNames(record);
  const repeats = record.fields.some((field, column) => cellsBelow(below, column).includes(field.trim()));
  return known * 2 >= record.fields.length && !repeats && below.every((row) => usualNames(row) < known);
}

export function evidenceOn(record: ShapedFields, below: readonly ShapedFields[]): Evidence {
  const years = yearEvidence(record, below);
  if (years?.names) return years;
  let [names, weakNames, data] = [0, 0, 0];
  let hasStrayValue = false;
  let hasDate = false;
  for (const [column, usual] of columnShapes(below, record.shapes.length).entries()) {
    const field = record.fields[column];
    // A stray quote makes no name of a value.
    const hasQuote = /"|^''|^'[^']*$/.test(field);
    const shape = hasQuote ? shapeOf(field.replace(/["']/g, "")) : record.shapes[column];
    hasStrayValue ||= isTyped(shape) && usual === "text";
    hasDate ||= shape === "date" && usual === "date";
    if (isTyped(shape) && (shape === usual || usual === "empty")) data++;
    else if ((shape === "text" || shape === "date") && isTyped(usual)) {
      names++;
      // A word that the column has again, such as "absent", is one of its values.
      const isAmongValues =
        share(
          below,
          (row) => row.fields[column] === field && row.fields.some((each, at) => each !== record.fields[at]),
        ) > 0;
      const isMixed =
        share(below, ({ shapes }) => shapes[column] === "text") >=
        share(below, ({ shapes }) => shapes[column] === usual);
      const mayBeLists = below.length < 3 && cellsBelow(below, column).every((cell) => /^\d,\d$/.test(cell));
      if (hasQuote || isMixed || mayBeLists || isNearNumber(field) || isAmongValues) weakNames++;
    }
  }
  if (data === 0)
    return { names, data, isDoubtful: (names === weakNames || hasStrayValue) && !areNamesOfText(record, below) };
  // pandas names columns 0, 1, 2 when it has nothing better.
  const counts =
    record.fields.length > 2 &&
    record.fields.every(
      (field, at) => Number(field) - Number(record.fields[1]) === at - 1 || (at === 0 && field === ""),
    );
  const isLabelled = record.fields.some(
    (field, at) => record.shapes[at] === "text" && field.length > 1 && isUsualName(field),
  );
  // Numbers may be names, but not a date above dates: in "31.12.2015;DG;5,1" the word is one code among others.
  const mayBeNames = names > 0 && !(hasDate && data > names);
  return {
    names,
    data,
    isDoubtful:
      mayBeNames || counts || years?.isDoubtful === true || (isLabelled && below.every((row) => usualNames(row) === 0)),
  };
}

export const saysNames = ({ names, data }: Evidence): boolean => data === 0 || names > data;
export const isPlainlyNames = ({ names, data }: Evidence): boolean => names > 0 && data === 0;

/**
 * Whether the record under the header gives units. It has no value for any typed column, and is no ordinary row
 * with words in place of its numbers.
 *
 *   time,temp      name,score
 *   s,degC         ann,absent    this is a row
 */
export function isUnitsRow(record: ShapedFields, below: readonly ShapedFields[]): boolean {
  const usual = columnShapes(below, record.shapes.length);
  const filled = [...usual.keys()].filter((column) => record.shapes[column] !== "empty");
  const [typed, other] = [true, false].map((wanted) => filled.filter((column) => isTyped(usual[column]) === wanted));
  const cell = (column: number): string => record.fields[column];
  if (record.fields.some((field) => field.length > 40 || /\d{4}/.test(field))) return false;
  if (typed.length === 0 || filled.some((column) => isTyped(record.shapes[column]))) return false;
  if (typed.some((column) => isNearNumber(cell(column)) || cellsBelow(below, column).includes(cell(column).trim())))
    return false;
  const units = typed.filter((column) => isUnit(cell(column))).length;
  if (other.every((column) => isUnit(cell(column)))) {
    return (
      units * 2 >= typed.length ||
      (new Set(typed.map(cell)).size > 1 && usual.every((shape, at) => !isTyped(shape) || typed.includes(at)))
    );
  }
  return units >= 2 && units * 2 > typed.length;
}
