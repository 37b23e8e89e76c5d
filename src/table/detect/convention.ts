// The file's decimal mark and grouping, found by reading its numeric columns each way and counting what fails.
import { hasBit } from "../../column/bitmap.js";
import type { ColumnData } from "../../column/column.js";
import { Field } from "../../decode/field.js";
import { quote } from "../../errors.js";
import type { ColumnOptions, GrammarOptions } from "../../options/token-options.js";
import { type Slots, TYPES } from "../../types.js";
import { columnOptions, declarationOf, statesConvention } from "../columns.js";
import type { TableSettings } from "../options.js";
import { mayHaveNumberMarks, type Rows, type Trial, trialOn } from "./trial.js";

type Marks = Pick<GrammarOptions, "locale" | "decimal" | "group">;

const PLAIN: Marks = {};
const WITH_POINT: readonly Marks[] = [
  PLAIN,
  ...[",", " ", "'"].map((group) => ({ decimal: ".", group })),
  { locale: "en-IN" },
];
const WITH_COMMA: readonly Marks[] = [".", " ", "'"].map((group) => ({ decimal: ",", group }));

interface Finding {
  readonly marks: Marks;
  /** Columns that read as different numbers under two conventions, which the file does not choose between. */
  readonly unsettled: readonly string[];
  readonly notes: readonly string[];
}

interface Candidate {
  readonly position: number;
  readonly options: ColumnOptions;
}

const NOTHING: Finding = { marks: PLAIN, unsettled: [], notes: [] };

/** Columns that are not wanted count too: the convention is the file's. */
function candidatesOf(
  options: TableSettings,
  names: readonly string[],
  isNumeric: (position: number) => boolean,
): Candidate[] {
  return names.flatMap((name, position) => {
    const { type = "auto", ...own } = declarationOf(options, name, position);
    const { syntax = "lenient", radix = 10, alphabet, sortable, missing } = columnOptions(options, own, type);
    const holdsNumbers = type === "auto" ? isNumeric(position) : /integer|float|decimal/.test(TYPES[type].kind);
    const isFree = !statesConvention(own) && radix === 10 && alphabet === undefined && !sortable;
    if (!holdsNumbers || !isFree || syntax === "strict" || syntax === "literal") return [];
    return { position, options: { syntax, missing, maxProblems: 0 } };
  });
}

const isMostlyRead = ({ length, errorCount, missingCount }: ColumnData): boolean =>
  errorCount * 2 <= length - missingCount;
const readsMore = (a: ColumnData, b: ColumnData): boolean => a.errorCount < b.errorCount && isMostlyRead(a);

function disagree(a: ColumnData, b: ColumnData): boolean {
  for (let row = 0; row < a.length; row++) {
    const bothRead = hasBit(a.validity, row) && hasBit(b.validity, row);
    if (bothRead && !Object.is((a.values as Slots)[row], (b.values as Slots)[row])) return true;
  }
  return false;
}

function describe({ decimal, group, locale }: Marks): string {
  if (locale !== undefined) return "Indian grouping (12,34,567.8)";
  return `a decimal ${decimal === "," ? "comma" : "point"} and ${quote(group ?? "")} between thousands (1${group}234${decimal}5)`;
}

function findMarks(
  trial: Trial,
  options: TableSettings,
  names: readonly string[],
  isNumeric: (position: number) => boolean,
): Finding {
  const read = (columns: readonly Candidate[], marks: Marks): ColumnData[] =>
    trial(
      columns.map(
        (each) =>
          new Field({
            name: String(each.position),
            source: each.position,
            type: "float64",
            options: { ...each.options, ...marks },
          }),
      ),
    );
  const candidates = candidatesOf(options, names, isNumeric);
  const plain = read(candidates, PLAIN);
  const troubled = candidates.filter((_, at) => plain[at]?.errorCount > 0);
  const failing = plain.filter((column) => column.errorCount > 0);

  const bestOf = (family: readonly Marks[]): { marks: Marks; rescued: number } =>
    family
      .map((marks) => {
        const columns = marks === PLAIN ? [] : read(troubled, marks);
        const gains = columns.map((column, at) =>
          readsMore(column, failing[at]) ? failing[at].errorCount - column.errorCount : 0,
        );
        return { marks, rescued: gains.reduce((sum, gain) => sum + gain, 0) };
      })
      .reduce((best, each) => (each.rescued > best.rescued ? each : best));
  if (troubled.length === 0) return NOTHING;
  const point = bestOf(WITH_POINT);
  const comma = bestOf(WITH_COMMA);
  if (point.rescued + comma.rescued === 0) return NOTHING;

  // A column votes for the mark under which more of it reads, so that one stray cell outweighs nothing.
  const byPoint = read(candidates, point.marks);
  const byComma = read(candidates, comma.marks);
  const forPoint = candidates.filter((_, at) => readsMore(byPoint[at], byComma[at]));
  const forComma = candidates.filter((_, at) => readsMore(byComma[at], byPoint[at]));
  const ambiguous = candidates.filter(
    (each, at) => !forPoint.includes(each) && !forComma.includes(each) && disagree(byPoint[at], byComma[at]),
  );
  const conflicts = forPoint.length > 0 && forComma.length > 0;
  if (!conflicts && (forPoint.length + forComma.length > 0 || ambiguous.length === 0)) {
    const { marks } = forComma.length > 0 ? comma : point;
    const note = `Numbers were read with ${describe(marks)}; set locale, or decimal and group, to override.`;
    return marks === PLAIN ? NOTHING : { marks, unsettled: [], notes: [note] };
  }

  const nameOf = ({ position }: Candidate): string => names[position];
  const remedy = "set locale, or decimal and group";
  const notes = ambiguous.map(
    (each) =>
      `Column ${quote(nameOf(each))} is ambiguous, and stays text unless declared: the file does not settle whether its marks are decimal or between thousands; ${remedy}.`,
  );
  if (conflicts) {
    const [withPoint, withComma] = [forPoint[0], forComma[0]].map((each) => quote(nameOf(each)));
    notes.unshift(
      `Column ${withPoint} has decimal points but column ${withComma} decimal commas; ${remedy}, for each in types.`,
    );
  }
  return { marks: PLAIN, unsettled: ambiguous.map(nameOf), notes };
}

export function detectConvention(
  body: Rows,
  dialect: TableSettings,
  names: readonly string[],
  isNumeric: (position: number) => boolean,
): { options: Partial<TableSettings>; textColumns: string[]; notes: string[] } {
  if (statesConvention(dialect) || !mayHaveNumberMarks(body, dialect))
    return { options: {}, textColumns: [], notes: [] };
  const { marks, unsettled, notes } = findMarks(trialOn(body, dialect, names.length), dialect, names, isNumeric);
  const textColumns = unsettled.filter(
    (name) => (declarationOf(dialect, name, names.indexOf(name)).type ?? "auto") === "auto",
  );
  return { options: marks, textColumns, notes: [...notes] };
}
