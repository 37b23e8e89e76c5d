// Bitmaps as Arrow lays them out: bit `i & 7` of byte `i >> 3`.

export function hasBit(bitmap: Uint8Array, index: number): boolean {
  return ((bitmap[index >>> 3] >> (index & 7)) & 1) !== 0;
}

export function setBit(bitmap: Uint8Array, index: number): void {
  bitmap[index >>> 3] |= 1 << (index & 7);
}

export function emptyBitmap(length: number): Uint8Array {
  return new Uint8Array((length + 7) >>> 3);
}

export function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/**
 * A bitmap as plain data. `count` bits are set. `words` is absent while none is, and may end after the last set bit.
 */
export interface Bits {
  readonly count: number;
  readonly words: Int32Array | undefined;
}

/** A bitmap that grows by whole runs of bits, and costs nothing until one is set. */
export class BitmapBuilder implements Bits {
  count = 0;
  words: Int32Array | undefined;

  /** Makes room for `length` bits, or for `expected` once it has to grow. */
  private reserve(length: number, expected: number): Int32Array {
    if (this.words === undefined || this.words.length < (length >>> 5) + 2) {
      const words = new Int32Array(Math.floor(Math.max(length * 1.5, expected) / 32) + 2);
      if (this.words !== undefined) words.set(this.words);
      this.words = words;
    }
    return this.words;
  }

  /**
   * Copies `length` bits, starting with the word `source[first]`, to bit `at`. The rest of the last source word must be
   * zeros.
   */
  append(source: Int32Array, first: number, length: number, at: number, expected: number): void {
    const words = this.reserve(at + length, expected);
    const shift = at & 31;
    const end = Math.min(first + ((length + 31) >>> 5), source.length);
    let count = 0;
    for (let from = first, to = at >>> 5; from < end; from++, to++) {
      const word = source[from];
      count += bitCount(word);
      words[to] |= word << shift;
      words[to + 1] = (word >>> 1) >>> (31 - shift);
    }
    this.count += count;
  }

  /** Sets all `length` bits from `at` on. */
  appendSet(length: number, at: number, expected: number): void {
    const ones = new Int32Array((length + 31) >>> 5).fill(-1);
    if (length & 31) ones[length >>> 5] = ~(-1 << length);
    this.append(ones, 0, length, at, expected);
  }

  has(index: number): boolean {
    return (((this.words?.[index >>> 5] ?? 0) >>> index) & 1) !== 0;
  }
}

/** The bitmap's own words if they have room for `length` bits, and otherwise a longer copy. */
function wordsFor({ words }: Bits, length: number): Int32Array {
  const count = (length + 31) >>> 5;
  if (words !== undefined && words.length >= count) return words;
  const longer = new Int32Array(count);
  if (words !== undefined) longer.set(words);
  return longer;
}

/** A column's two bitmaps. They take over the memory of `failed` and `missing`. */
export function bitmapsOf(failed: Bits, missing: Bits, length: number): { errors: Uint8Array; validity: Uint8Array } {
  const bytes = (length + 7) >>> 3;
  const errors = failed.count === 0 ? emptyBitmap(length) : new Uint8Array(wordsFor(failed, length).buffer, 0, bytes);
  let validity: Uint8Array;
  if (failed.count + missing.count === 0) validity = emptyBitmap(length).fill(0xff);
  else {
    const words = wordsFor(missing, length);
    const failedWords = failed.words ?? [];
    for (let at = 0, end = (length + 31) >>> 5; at < end; at++) {
      words[at] = ~(words[at] | (at < failedWords.length ? failedWords[at] : 0));
    }
    validity = new Uint8Array(words.buffer, 0, bytes);
  }
  if (length & 7) validity[length >>> 3] &= (1 << (length & 7)) - 1;
  return { errors, validity };
}
