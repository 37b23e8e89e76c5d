// How detection weighs evidence. Each question, such as "is this line the header?", has a table of signs, and its answer
// is the sum of their weights.
//
// To add a sign, add an entry to its table. Its example is a file whose reading or notes it changes, and
// test/table/signs.test.js checks that.

import type { TableSettings } from "../formats/options.js";

export interface Sign<Subject> {
  weight: number;
  readonly example: string;
  /** Those with which the example is read. */
  readonly options?: TableSettings;
  /** Whether the sign is there, or how much of its weight counts. */
  readonly test: (subject: Subject) => boolean | number;
}

export type Signs<Subject> = Readonly<Record<string, Sign<Subject>>>;

/** A weight that no other signs can make up for. */
export const RULES_OUT = -10;

export function weigh<Subject>(signs: Signs<Subject>, subject: Subject): number {
  return Object.values(signs).reduce((score, { weight, test }) => score + weight * Number(test(subject)), 0);
}

/** The most frequent value; of several, the first. */
export function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  let [best] = values;
  for (const [value, count] of counts) if (count > (counts.get(best) as number)) best = value;
  return best;
}

export function share<T>(items: readonly T[], test: (item: T) => boolean): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}

export function sum<T>(items: readonly T[], of: (item: T) => number): number {
  return items.reduce((total, item) => total + of(item), 0);
}
