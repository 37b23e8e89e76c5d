// Each thread gives a category's entries codes of its own. These classes bring them to one dictionary for the file.
import type { Collected } from "./column-collector.js";

/**
 * The collected columns in what a sink made of a batch: the product itself, or its member `collected`. Empty for other
 * sinks.
 */
export function collectedIn(product: unknown): readonly Collected[] {
  const columns = Array.isArray(product) ? product : (product as { collected?: Collected[] } | undefined)?.collected;
  return columns?.[0]?.values === undefined || columns[0].missing === undefined ? [] : columns;
}

/** A column on its way from a worker, with only the entries from `firstEntry` on. */
interface Sent extends Collected {
  firstEntry?: number;
}

/** Used in a worker, to leave out of each result the dictionary entries that it has sent before. */
export class EntrySender {
  private readonly sent = new WeakMap<readonly string[], number>();

  pack(columns: readonly Sent[]): void {
    for (const column of columns) {
      const { entries } = column;
      if (entries === undefined) continue;
      column.firstEntry = this.sent.get(entries) ?? 0;
      column.entries = entries.slice(column.firstEntry);
      this.sent.set(entries, entries.length);
    }
  }
}

/**
 * Restores the entries that `EntrySender` left out. It must see every result of its worker, in order, even one that is
 * then discarded.
 */
export class EntryReceiver {
  private readonly entries = new Map<string, string[]>();

  unpack(columns: readonly Sent[]): void {
    for (const column of columns) {
      if (column.entries === undefined) continue;
      const all = column.firstEntry === 0 ? [] : (this.entries.get(column.name) ?? []);
      for (const entry of column.entries) all.push(entry);
      this.entries.set(column.name, all);
      column.entries = all;
    }
  }
}

interface Shared {
  readonly entries: string[];
  readonly codes: Map<string, number>;
}

/** Turns each reader's codes into codes in the order of first appearance in the file. */
export class SharedDictionaries {
  private readonly shared = new Map<string, Shared>();
  /** For a reader's entries, the shared code of each, or -1 before its first use. */
  private readonly translations = new WeakMap<readonly string[], number[]>();

  recode(columns: readonly Collected[]): void {
    for (const column of columns) if (column.entries !== undefined) this.recodeColumn(column, column.entries);
  }

  private recodeColumn(column: Collected, entries: readonly string[]): void {
    const shared: Shared = this.shared.get(column.name) ?? { entries: [], codes: new Map() };
    const codes = this.translations.get(entries) ?? [];
    this.shared.set(column.name, shared);
    this.translations.set(entries, codes);
    while (codes.length < entries.length) codes.push(-1);

    const values = column.values as Int32Array;
    const [failed, missing] = [column.failed.words, column.missing.words];
    for (let row = 0; row < column.length; row++) {
      if ((((failed?.[row >>> 5] ?? 0) | (missing?.[row >>> 5] ?? 0)) >>> row) & 1) continue;
      const own = values[row];
      if (codes[own] < 0) {
        codes[own] = shared.codes.get(entries[own]) ?? shared.entries.push(entries[own]) - 1;
        shared.codes.set(entries[own], codes[own]);
      }
      values[row] = codes[own];
    }
    column.entries = shared.entries;
  }
}
