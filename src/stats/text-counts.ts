// How often each value of a text column occurs. The counts are exact, or given up when there are too many values.

import { decodeUtf8 } from "../base/utf8.js";
import type { WindowView } from "../decode/window-view.js";
import type { Spans } from "../kernel/kernel.js";

const MOST_TEXTS = 1000;
const MOST_BYTES = 1 << 18;
const SLOT_BITS = 11;
const MIXER = 0x9e3779b1;

/** Null once counting was given up. */
export type TextCounts = Map<string, number> | null;

/** Counts one batch by its bytes, so that each value is decoded once. */
export class TextCounter {
  /** A hash table of entry numbers, from 1. */
  private readonly slots = new Uint16Array(1 << SLOT_BITS);
  private readonly entries: { readonly at: number; readonly length: number; count: number }[] = [];
  /** The values, each in whole words with a last one that is padded with zeros. */
  private words = new Int32Array(64);
  private usedWords = 0;
  private usedBytes = 0;
  private isFull = false;

  /** `memory` is the kernel's, and may be read a few bytes beyond a cell. */
  add(view: WindowView, spans: Spans, memory: DataView, hasGaps: boolean): void {
    const { slots, entries } = this;
    const { kernel, window } = view;
    for (let row = 0; row < window.rows && !this.isFull; row++) {
      if (hasGaps && !view.hasValue(row)) continue;
      const start = kernel.startOf(spans, row);
      const length = Math.max(kernel.lengthOf(spans, row), 0);
      const whole = length >> 2;
      const last = memory.getInt32(start + 4 * whole, true) & ~(-1 << (8 * length));
      let hash = last;
      for (let word = 0; word < whole; word++)
        hash = ((hash << 5) - (hash >>> 27) - hash + memory.getInt32(start + 4 * word, true)) | 0;
      for (let slot = Math.imul(hash, MIXER) >>> (32 - SLOT_BITS); ; slot = (slot + 1) & (slots.length - 1)) {
        if (slots[slot] === 0) {
          slots[slot] = this.insert(memory, start, length, last);
          break;
        }
        const entry = entries[slots[slot] - 1];
        const { words } = this;
        if (entry.length !== length || words[entry.at + whole] !== last) continue;
        let word = 0;
        while (word < whole && words[entry.at + word] === memory.getInt32(start + 4 * word, true)) word++;
        if (word < whole) continue;
        entry.count++;
        break;
      }
    }
  }

  private insert(memory: DataView, start: number, length: number, last: number): number {
    this.usedBytes += length;
    this.isFull = this.entries.length === MOST_TEXTS || this.usedBytes > MOST_BYTES;
    if (this.isFull) return 0;
    const at = this.usedWords;
    const whole = length >> 2;
    this.usedWords += whole + 1;
    if (this.usedWords > this.words.length) {
      const larger = new Int32Array(2 * this.usedWords);
      larger.set(this.words);
      this.words = larger;
    }
    for (let word = 0; word < whole; word++) this.words[at + word] = memory.getInt32(start + 4 * word, true);
    this.words[at + whole] = last;
    return this.entries.push({ at, length, count: 1 });
  }

  finish(): TextCounts {
    if (this.isFull) return null;
    const bytes = new Uint8Array(this.words.buffer);
    return new Map(this.entries.map(({ at, length, count }) => [decodeUtf8(bytes, 4 * at, 4 * at + length), count]));
  }
}

/** Joins the counts of batches under the limits of one, so that the result does not depend on where they end. */
export class TextTotals {
  counts: TextCounts = new Map();
  private bytes = 0;

  add(batch: TextCounts): void {
    const { counts } = this;
    if (counts === null) return;
    for (const [text, count] of batch ?? []) {
      const before = counts.get(text);
      if (before === undefined) this.bytes += new TextEncoder().encode(text).length;
      counts.set(text, (before ?? 0) + count);
    }
    if (batch === null || counts.size > MOST_TEXTS || this.bytes > MOST_BYTES) this.counts = null;
  }
}
