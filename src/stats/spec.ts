// What to group by and what to compute: the public form, its checks, and the plain data that it comes to.

import { checkOptions, demand, integerIn, isRecord, ofType } from "../base/checks.js";
import { quote } from "../base/errors.js";
import { readToken } from "../values/grammar/token.js";
import { DEFAULT_RULES } from "../values/options/rules.js";
import { UNIT_SCALES } from "../values/types/times.js";
import type { ColumnType } from "../values/types.js";

export type Statistic = "count" | "errors" | "distinct" | "sum" | "min" | "max" | "mean" | "median" | `p${number}`;

/** A column's name; or a column of timestamps, and the length of their buckets, such as `"5m"` or `"1d"`. */
export type GroupKey = string | { readonly column: string; readonly every?: string };

export interface AggregateSpec {
  /** Without any, all rows are one group. */
  readonly by?: GroupKey | readonly GroupKey[];
  /** By column. */
  readonly stats?: Readonly<Record<string, Statistic | readonly Statistic[]>>;
  /** More groups than this are a `limit`. Default 1,000,000. */
  readonly maxGroups?: number;
}

type Each<T> = T extends readonly (infer Item)[] ? Item : T;
type Counted = "int32" | "float64";
type Numeric = Exclude<ColumnType, "string" | "category">;
type ValueType<S, Name> = Name extends keyof S ? (S[Name] extends Numeric ? S[Name] : Numeric) : Numeric;
type SumType<T> = T extends "float32" | "float64"
  ? "float64"
  : T extends "decimal" | "bigdecimal"
    ? "decimal" | "bigdecimal"
    : "bigint" | (T extends "duration" ? T : "int64");
type StatType<Stat, T> = Stat extends "count" | "errors" | "distinct"
  ? Counted
  : Stat extends "min" | "max"
    ? T
    : Stat extends "sum"
      ? SumType<T>
      : T extends "timestamp" | "duration"
        ? T
        : "float64";
type KeyName<Key> = Key extends { column: infer Name } ? Name : Key;
type KeyColumns<S, Keys> = {
  [Key in Keys as KeyName<Key> & string]: Key extends { every: string }
    ? "timestamp"
    : KeyName<Key> extends keyof S
      ? S[KeyName<Key>]
      : ColumnType;
};
type Pairs<Stats> = {
  [Name in keyof Stats & string]: Each<Stats[Name]> extends infer Stat
    ? Stat extends string
      ? [Name, Stat]
      : never
    : never;
}[keyof Stats & string];
type StatColumns<S, Stats> = {
  [Pair in Pairs<Stats> as `${Pair[0]}_${Pair[1]}`]: StatType<Pair[1], ValueType<S, Pair[0]>>;
};

/** The columns that `Spec` makes of a table with the columns `S`. */
export type Aggregated<S, Spec> = { rows: Counted } & (Spec extends { by: infer By }
  ? KeyColumns<S, Each<By>>
  : unknown) &
  (Spec extends { stats: infer Stats } ? StatColumns<S, Stats> : unknown);

export interface KeyPlan {
  readonly name: string;
  /** In nanoseconds. */
  readonly every: bigint | undefined;
}

export interface MeasurePlan {
  readonly name: string;
  readonly stats: readonly Statistic[];
  /** Whether a statistic needs the values as numbers or times. Counts do not. */
  readonly isArithmetic: boolean;
  readonly hasPercentiles: boolean;
  readonly hasDistinct: boolean;
  /** Whether the column is a key too. */
  readonly isKey: boolean;
}

/** A checked spec. */
export interface Grouping {
  readonly keys: readonly KeyPlan[];
  readonly measures: readonly MeasurePlan[];
  readonly maxGroups: number;
}

export const checkMaxGroups = integerIn(1, Infinity);

const listOf = <T>(value: T | readonly T[]): readonly T[] => (Array.isArray(value) ? value : [value as T]);

/** Go's notation, after any days: 1d12h. */
function nanosecondsOf(every: string): bigint {
  const [, days, rest] = /^(?:(\d*\.?\d+)d)?(.*)$/s.exec(every) as RegExpExecArray;
  const read = (text: string): bigint | undefined => {
    const nanoseconds = readToken(text, "duration", UNIT_SCALES.ns, DEFAULT_RULES);
    return typeof nanoseconds === "bigint" ? nanoseconds : undefined;
  };
  const [hours, others] = [read(`${days ?? 0}h`), /^[+-]/.test(rest) ? undefined : read(rest || "0")];
  const length = hours === undefined || others === undefined ? 0n : 24n * hours + others;
  demand(true, length > 0n && length < 2n ** 63n, "every", 'a length of time, such as "30s", "5m" or "1d"', every);
  return length;
}

function keyOf(key: GroupKey): KeyPlan {
  if (typeof key === "string") return { name: key, every: undefined };
  demand(isRecord(key), true, "a key in by", "a column's name, or { column, every }", key);
  checkOptions(key, { column: () => {}, every: ofType("string") }, "by.");
  ofType("string")(key.column, "by.column");
  return { name: key.column, every: key.every === undefined ? undefined : nanosecondsOf(key.every) };
}

/** From 0 to 100; NaN for another statistic. */
export function percentOf(stat: string): number {
  return stat === "median" ? 50 : /^p\d+(?:\.\d+)?$/.test(stat) ? Number(stat.slice(1)) : Number.NaN;
}

export const isCount = (stat: string): boolean => stat === "count" || stat === "errors" || stat === "distinct";

function measureOf(name: string, wanted: Statistic | readonly Statistic[], keys: readonly KeyPlan[]): MeasurePlan {
  const stats = [...new Set(listOf(wanted))];
  const expected = "count, errors, distinct, sum, min, max, mean, median or a percentile from p0 to p100";
  for (const stat of stats) {
    const isKnown = isCount(stat) || /^(?:sum|min|max|mean)$/.test(stat) || percentOf(stat) <= 100;
    demand(typeof stat === "string", isKnown, `a statistic of ${quote(name)}`, expected, stat);
  }
  return {
    name,
    stats,
    isArithmetic: !stats.every(isCount),
    hasPercentiles: stats.some((stat) => percentOf(stat) >= 0),
    hasDistinct: stats.includes("distinct"),
    isKey: keys.some((key) => key.name === name),
  };
}

export function resultNames({ keys, measures }: Grouping): string[] {
  const figures = measures.flatMap(({ name, stats }) => stats.map((stat) => `${name}_${stat}`));
  return [...keys.map(({ name }) => name), "rows", ...figures];
}

/** Checks the spec. `maxGroups` holds unless the spec has its own. */
export function groupingOf(spec: AggregateSpec, maxGroups = 1_000_000): Grouping {
  demand(isRecord(spec), true, "the spec", "an object with by and stats", spec);
  checkOptions(spec, {
    by: () => {},
    stats: (value, name) => demand(isRecord(value), true, name, 'an object, such as { bytes: ["sum"] }', value),
    maxGroups: checkMaxGroups,
  });
  const { by = [], stats = {} } = spec;
  const keys = listOf(by).map(keyOf);
  const grouping = {
    keys,
    measures: Object.entries(stats)
      .map(([name, wanted]) => measureOf(name, wanted, keys))
      .filter((measure) => measure.stats.length > 0),
    maxGroups: spec.maxGroups ?? maxGroups,
  };
  const twice = resultNames(grouping).find((name, at, names) => names.indexOf(name) !== at);
  if (twice !== undefined) throw new RangeError(`the result would have two columns named ${quote(twice)}`);
  return grouping;
}
