// The one rule for the type of a measure or a time key, which tables and files both follow.
//
// One stray cell makes text of an inferred column. So a measure that is text, or may turn out to be, is read in each of
// four kinds with its own options, and takes the kind that reads the most of all its cells. A time key that is text is
// read as timestamps, in the order of day and month that its cells leave.

import { FAILED } from "../base/abi.js";
import type { ColumnOrigin } from "../column/table.js";
import type { ColumnPlan } from "../decode/field.js";
import type { WindowView } from "../decode/window-view.js";
import type { Spans } from "../kernel/kernel.js";
import { needOf } from "../values/grammar/inference.js";
import { Failure } from "../values/grammar/numeral.js";
import { fixedScale, readToken } from "../values/grammar/token.js";
import { rulesFor } from "../values/options/rules.js";
import type { ColumnOptions, DateOrder } from "../values/options/token-options.js";
import { ALL_MARKERS, DATE_ORDERS, outweighs } from "../values/spellings.js";
import type { GroupsData } from "./groups.js";
import { MeasureReader } from "./measure.js";
import type { MeasurePlan } from "./spec.js";
import type { Totals } from "./totals.js";

/** Of two that read as many cells, the earlier is taken. */
export const KINDS = ["number", "duration", "timestamp", "bool"] as const;
export type MeasureKind = (typeof KINDS)[number];

/** What a field reads its column for: a key, a measure in the column's own type, or a measure in one of the kinds. */
export type Role = "key" | "own" | MeasureKind;

export const MEASURE_ROLES = ["own", ...KINDS] as const;

/** Tells apart the fields of one column, and the measures that they feed. */
export const idOf = (name: string, role = "own"): string => `${role} ${name}`;

/** Whether a measure has the type that its column has in a table, even if that is text. */
export const keepsOwnType = (measure: MeasurePlan, { isDeclared }: ColumnOrigin): boolean =>
  !measure.isArithmetic && (measure.hasDistinct || measure.isKey || isDeclared);

type Place = Pick<ColumnPlan, "name" | "source" | "pointSigns">;

const WITHOUT_RADIX: ColumnOptions = { radix: undefined, alphabet: undefined };

/** How a column is read in one kind. Numbers get the narrowest type that holds them, and strays are flagged. */
export function planOfKind({ name, source, pointSigns }: Place, kind: MeasureKind, options: ColumnOptions): ColumnPlan {
  if (kind === "number") return { name, source, role: kind, type: "auto", options, chosen: {}, pointSigns };
  const epoch = kind === "timestamp" ? options.epoch : undefined;
  return { name, source, role: kind, type: kind, options: { ...options, ...WITHOUT_RADIX, epoch } };
}

/** Full inference gives milliseconds where they do. Finer digits cannot change the bucket, so they are dropped. */
export function planOfTimeKey({ name, source }: Place, origin: ColumnOrigin, every: bigint): ColumnPlan {
  const takesMilliseconds = origin.isFull && !origin.isDeclared && every % 1_000_000n === 0n;
  const { unit = takesMilliseconds ? "ms" : "ns", round = "floor" } = origin.options;
  return {
    name,
    source,
    role: "key",
    type: "timestamp",
    options: { ...origin.options, ...WITHOUT_RADIX, unit, round },
  };
}

/** Adds what the head reader gives to a column of timestamps, for a time key that it has not seen as one. */
export function withTimeSpellings(plan: ColumnPlan, { isFull, hasGuessedLocale }: ColumnOrigin): ColumnPlan {
  const { options } = plan;
  const missing = options.missing ?? (isFull && options.syntax !== "strict" ? ALL_MARKERS : undefined);
  // A locale that was detected from the numbers says nothing about dates.
  return { ...plan, options: { ...options, missing, locale: hasGuessedLocale ? undefined : options.locale } };
}

export const withDateOrder = (plan: ColumnPlan, dateOrder: DateOrder | undefined): ColumnPlan =>
  dateOrder === undefined ? plan : { ...plan, options: { ...plan.options, dateOrder } };

/** A time key whose order of day and month is open gets each order as a rival. */
export function withRivalOrders(plan: ColumnPlan): ColumnPlan {
  const { dateOrder, locale } = plan.options;
  if (dateOrder !== undefined || locale !== undefined) return plan;
  return { ...plan, rivals: DATE_ORDERS.map((order) => withDateOrder(plan, order)) };
}

/** Whether a plan reads a cell as a value. */
export function readsCell({ type, options }: ColumnPlan, cell: string): boolean {
  const rules = rulesFor(type, options);
  if (type === "auto") return !["string", "bool"].includes(needOf(cell, rules, true)?.type ?? "string");
  const value = readToken(cell, type, fixedScale(type, rules) ?? 0, rules);
  return value !== null && !(value instanceof Failure);
}

/** How many of a field's failed cells each set of its rivals would read. The index has a bit for each rival. */
export type Votes = number[];

const MOST_REMEMBERED_CELLS = 4096;

export class VoteCounter {
  readonly votes: Votes;
  private readonly known = new Map<string, number>();

  constructor(private readonly plan: ColumnPlan) {
    this.votes = new Array<number>(1 << (plan.rivals?.length ?? 0)).fill(0);
  }

  /** Call it while the field's FAILED bitmap is in the kernel. */
  add(view: WindowView, spans: Spans): void {
    const { votes, known, plan } = this;
    for (let row = view.nextSet(FAILED, 0); row >= 0; row = view.nextSet(FAILED, row + 1)) {
      // For a measure, one cell that a rival reads is reason enough to read all cells in every kind.
      if (plan.role !== "key" && isContested(votes)) return;
      if (view.isFault(spans, row)) continue;
      const text = view.text(spans, row).trim();
      // The time of day says nothing about the order, and without it few cells differ.
      const cell = plan.role === "key" ? text.replace(/[ T,]+\d\d?:.*/s, "") : text;
      let readers = known.get(cell);
      if (readers === undefined) {
        readers = (plan.rivals ?? []).reduce((bits, rival, at) => bits | (Number(readsCell(rival, cell)) << at), 0);
        if (known.size === MOST_REMEMBERED_CELLS) known.clear();
        known.set(cell, readers);
      }
      votes[readers]++;
    }
  }
}

/** Whether a rival reads some cell that the field does not. */
export const isContested = (votes: Votes = []): boolean => votes.some((count, readers) => readers > 0 && count > 0);

/** The order of dates, if the cells leave one. As in the head of a file, a few of them may contradict it. */
export function votedOrder(votes: Votes = []): DateOrder | undefined {
  const readOnlyBy = (one: number, other: number): number =>
    votes.reduce((sum, count, readers) => sum + ((readers >> one) & ~(readers >> other) & 1) * count, 0);
  const wins = (one: number, other: number): boolean =>
    one === other || outweighs(readOnlyBy(one, other), readOnlyBy(other, one));
  return DATE_ORDERS.find((_, one) => DATE_ORDERS.every((_, other) => wins(one, other)));
}

/** Given how many cells each kind reads. 0 and 1 are numbers, even beside a stray "true", though a bool reads them too. */
export function bestKind(countOf: (kind: MeasureKind) => number): MeasureKind {
  const scores = KINDS.map((kind) => countOf(kind) - (kind === "bool" ? Math.max(countOf("number"), 0) : 0));
  return KINDS[scores.indexOf(Math.max(...scores))];
}

/** The measure that a column's statistics are taken from. */
export interface ChosenMeasure {
  readonly role: Role;
  readonly reader: MeasureReader;
  /** The measure of numbers, where another kind is chosen. It alone has had every cell that is not missing. */
  readonly numbers: MeasureReader | undefined;
}

/** Chooses among the measures that the groups have for a column. `fixed` is the kind of a column that has a type. */
export function chooseMeasure({ measures, keyTypes }: GroupsData, name: string, fixed?: MeasureKind): ChosenMeasure {
  const readers = new Map<Role, MeasureReader>();
  for (const role of MEASURE_ROLES) {
    const data = measures.get(idOf(name, role));
    if (data !== undefined) readers.set(role, new MeasureReader(data, keyTypes.length > 0));
  }
  let [role] = readers.keys();
  if (readers.size > 1) {
    const counts = new Map([...readers].map(([each, { allCounts }]): [Role, Totals] => [each, allCounts]));
    role = fixed ?? bestKind((kind) => counts.get(kind)?.count ?? -1);
    // A column that is only counted stays text, unless the kind reads most of the cells that are sound.
    const [own, numbers, read] = [counts.get("own"), counts.get("number"), counts.get(role)?.count ?? 0];
    const strays = own && numbers ? numbers.count + numbers.errors - own.errors - read : 0;
    if (strays > 0 && strays >= read) role = "own";
  }
  const numbers = role === "own" || role === "number" ? undefined : readers.get("number");
  return { role, reader: readers.get(role) as MeasureReader, numbers };
}
