// Weighs what each column's cells say about the decimal mark, and chooses the conventions.
import * as bits from "../../base/abi.js";
import { ONLY_ROUND_THOUSANDS, WATCH_THOUSANDS, WATCH_UNGROUPED, WATCH_WHOLE } from "../../base/steps-abi.js";
import { type Candidate, mayBeGrouped, PLAIN, WITH_COMMA, WITH_POINT } from "../../values/marks.js";
import { sum } from "../signs.js";
import { isYear } from "../words.js";
import { type Census, type ColumnCensus, isHabit, needsPoint, showsDecimalPoints } from "./census.js";

export interface MarksChoice {
  readonly file: Candidate;
  /** Columns whose own cells need other marks than the file's. */
  readonly own: ReadonlyMap<ColumnCensus, Candidate>;
  /** Columns that read as different numbers under two conventions, with nothing to choose by. */
  readonly asText: readonly ColumnCensus[];
  /** Columns whose marks were read as lying between thousands, but may be decimal. */
  readonly maybeDecimal: readonly ColumnCensus[];
  /** Columns whose points were read as decimal, but may lie between thousands. */
  readonly maybeGrouped: readonly ColumnCensus[];
  /** Whether some columns have decimal points and others decimal commas. */
  readonly isMixed?: true;
}

const AS_WRITTEN: MarksChoice = { file: PLAIN, own: new Map(), asText: [], maybeDecimal: [], maybeGrouped: [] };

const has = (shape: number, all: number): boolean => (shape & all) === all;
const isMarked = (shape: number): boolean => shape !== 0 && !has(shape, bits.READS_ANY);
/** 1.234 */
const isDoubtfulPoint = (shape: number): boolean =>
  isMarked(shape) && has(shape, bits.READS_ANY_POINT | bits.READS_COMMA_POINT);
/** 1,234 */
const isDoubtfulComma = (shape: number): boolean =>
  isMarked(shape) && has(shape, bits.READS_ANY_COMMA | bits.READS_POINT_COMMA);
export const isDoubtful = (shape: number): boolean => isDoubtfulPoint(shape) || isDoubtfulComma(shape);
const filled = (column: ColumnCensus): number => column.count(() => true);
export const reads = (column: ColumnCensus, { bit }: Candidate): number => column.count((shape) => has(shape, bit));

/** How many more cells `a` reads than `b`, in a column that `a` mostly reads. */
function gain(column: ColumnCensus, a: Candidate, b: Candidate): number {
  const read = reads(column, a);
  // One number and one word are no column of numbers.
  return read * 2 >= filled(column) + Number(read === 1) ? Math.max(read - reads(column, b), 0) : 0;
}

function bestOf(family: readonly Candidate[], columns: readonly ColumnCensus[]): [Candidate, number] {
  const gains = family.map((candidate) => sum(columns, (column) => gain(column, candidate, PLAIN)));
  const most = Math.max(...gains);
  return [family[gains.indexOf(most)], most];
}

/**
 * Where commas delimit, a cell with a comma is as likely a list, unless most of the column looks otherwise:
 *
 *   "1,2"    3        "4,5"    lists
 *   "1,50"   "2,25"   3        decimals
 */
function mayBeLists(column: ColumnCensus, { delimiter }: Census): boolean {
  if (
    delimiter !== "," ||
    column.count(
      (shape) => isMarked(shape) && !isDoubtful(shape) && (shape & bits.READS_ANY) !== bits.READS_ANY_COMMA,
    ) > 0
  )
    return false;
  return (
    column.count((shape) => isMarked(shape) && !isDoubtfulPoint(shape) && !has(shape, bits.SHAPE_PAIR)) * 2 <=
    filled(column)
  );
}

/**
 * What a column has shown so far about its points, for `mayBeGrouped`. Columns that are named for years hold one kind of
 * value, so the whole numbers may be in another of them.
 */
export function pointSignsOf(column: ColumnCensus, { columns, splitsAtCommas: onlyRound }: Census): number {
  const alike = isYear(column.name) ? columns.filter(({ name }) => isYear(name)) : [column];
  const isThousands = (shape: number): boolean =>
    isDoubtfulPoint(shape) && (!onlyRound || has(shape, bits.SHAPE_ZERO_ENDED));
  return (
    (onlyRound ? ONLY_ROUND_THOUSANDS : 0) |
    (column.count(isThousands) > 0 ? WATCH_THOUSANDS : 0) |
    (alike.some((each) => each.count((shape) => shape === bits.READS_ANY) > 0) ? WATCH_WHOLE : 0) |
    (column.count((shape) => needsPoint(shape) || has(shape, bits.SHAPE_UNGROUPED)) > 0 ? WATCH_UNGROUPED : 0)
  );
}

/** "1,2" between commas, in a column that has words and no other numbers. */
function isTextWithLists(column: ColumnCensus, { delimiter }: Census): boolean {
  const words = column.count((shape) => shape === 0);
  const pairs = column.count((shape) => has(shape, bits.SHAPE_PAIR));
  return delimiter === "," && words * 4 >= pairs && words + pairs === filled(column);
}

function withPoints(sample: Census): MarksChoice {
  const maybeGrouped = sample.columns.filter((column) => mayBeGrouped(pointSignsOf(column, sample)));
  return maybeGrouped.length === 0 || showsDecimalPoints(sample) ? AS_WRITTEN : { ...AS_WRITTEN, maybeGrouped };
}

export function chooseMarks(sample: Census): MarksChoice {
  const columns = sample.columns.filter((column) => !isTextWithLists(column, sample));
  const troubled = columns.filter((column) => column.count((shape) => shape !== 0 && !has(shape, PLAIN.bit)) > 0);
  if (troubled.length === 0) return withPoints(sample);
  const [point, pointGain] = bestOf(WITH_POINT, troubled);
  const [comma, commaGain] = bestOf(WITH_COMMA, troubled);
  if (pointGain + commaGain === 0) return withPoints(sample);

  // A column votes for the mark under which more of it reads.
  const forPoint = columns.filter((column) => gain(column, point, comma) > 0);
  const forComma = columns.filter((column) => gain(column, comma, point) > 0);
  const differ = (shape: number): boolean => isDoubtful(shape) && has(shape, point.bit | comma.bit);
  const open = columns.filter(
    (column) => gain(column, point, comma) + gain(column, comma, point) === 0 && column.count(differ) > 0,
  );
  const openPoints = open.filter((column) => column.count(isDoubtfulComma) === 0);
  const openCommas = open.filter((column) => column.count(isDoubtfulComma) > 0);
  const keepsPoint = { ...AS_WRITTEN, file: point, maybeDecimal: point === PLAIN ? [] : openCommas };

  if (forComma.length === 0) {
    if (forPoint.length > 0 || open.length === 0) return keepsPoint;
    const commasAreHabit = isHabit(
      sum(openCommas, (column) => column.count(isDoubtfulComma)),
      sample,
    );
    return { ...AS_WRITTEN, asText: commasAreHabit ? open : openCommas };
  }

  // Below 0,711, a 4,539 has a decimal comma too. Between commas it more likely has one between thousands.
  const isVote = (shape: number): boolean =>
    !has(shape, point.bit) || (!sample.splitsAtCommas && isDoubtfulComma(shape));
  const commaVotes = (column: ColumnCensus): number => column.count((shape) => has(shape, comma.bit) && isVote(shape));
  const commasAreHabit = isHabit(
    sum(forComma, (column) => (mayBeLists(column, sample) ? 0 : commaVotes(column))),
    sample,
  );
  const pointsAreHabit = isHabit(
    sum(forPoint, (column) => column.count((shape) => has(shape, point.bit) && !has(shape, comma.bit))),
    sample,
  );
  if (pointsAreHabit) {
    if (commasAreHabit) return { ...AS_WRITTEN, asText: open, isMixed: true };
    // The odd cells make text of their own columns, or fail, and the file keeps its decimal points.
    return keepsPoint;
  }

  const hasPoints = (column: ColumnCensus): boolean => column.count(isDoubtfulPoint) > 0;
  if (commasAreHabit || (forPoint.length + openPoints.length === 0 && !forComma.some(hasPoints))) {
    return {
      ...AS_WRITTEN,
      file: comma,
      own: new Map(forPoint.map((column) => [column, point])),
      maybeDecimal: openPoints,
    };
  }

  // A few odd cells speak for their own columns at most.
  const believed = forComma.filter((column) => !mayBeLists(column, sample));
  return {
    file: forPoint.length > 0 ? point : PLAIN,
    own: new Map(believed.map((column) => [column, comma])),
    asText: forPoint.length > 0 ? [] : openCommas,
    maybeDecimal: [...believed.filter(hasPoints), ...(forPoint.length > 0 && point !== PLAIN ? openCommas : [])],
    maybeGrouped: believed.length > 0 || sample.delimiter === ";" ? openPoints : withPoints(sample).maybeGrouped,
  };
}
