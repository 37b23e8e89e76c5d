// The one policy for notes. A reading that only keeps to the defaults needs none. One that departs from them, or
// leaves lines out, says so; and so does one with a rival that the evidence does not rule out. Each note names the
// option that gives the other reading.
import type { Message } from "../base/advice.js";
import { say } from "../base/advice.js";

export interface Scored<T> {
  readonly reading: T;
  readonly score: number;
}

/** A reading within this much of the best is not ruled out. */
const CLOSE = 0.15;

/** The best reading, the earlier of equals, and its rival if it has one. */
export function choose<T>(candidates: readonly Scored<T>[]): { best: T; rival: T | undefined } {
  const [best, second] = candidates.toSorted((a, b) => b.score - a.score);
  const isClose = second !== undefined && second.score > 0 && best.score - second.score < CLOSE;
  return { best: best.reading, rival: isClose ? second.reading : undefined };
}

export class Guesses {
  readonly notes: Message[] = [];

  /** Notes a guess that departs from the defaults. `override` is the option that undoes it. */
  departed(what: string, override: Message): void {
    this.notes.push(say`${what}; set ${override} to override.`);
  }

  /** Notes a guess that has a rival. `remedy` is the option that gives the rival reading. */
  unsure(what: string, rival: string, remedy: Message): void {
    this.notes.push(say`${what}, but ${rival}; if so, set ${remedy}.`);
  }
}

/** The most frequent value; of several, the first. */
export function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  let best: T | undefined;
  let most = 0;
  for (const [value, count] of counts) {
    if (count <= most) continue;
    best = value;
    most = count;
  }
  return best;
}

export function share<T>(items: readonly T[], test: (item: T) => boolean): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}
