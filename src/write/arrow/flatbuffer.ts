// Writes FlatBuffers, the encoding of Arrow's metadata. Offsets must point forward, so parents go before children.

interface Scalar {
  readonly size: 1 | 2 | 4 | 8;
  readonly value: number;
}

/** A vector of structs that each have `width` 64-bit integers. */
interface Structs {
  readonly width: number;
  readonly longs: readonly number[];
}

type Child = string | FlatTable | Structs | { readonly tables: readonly FlatTable[] };

/** A table's fields, in the order of its definition. A union takes two: its tag, and its table. */
export type FlatTable = (Scalar | Child | undefined)[];

export const byte = (value: number): Scalar => ({ size: 1, value });
export const short = (value: number): Scalar => ({ size: 2, value });
export const int = (value: number): Scalar => ({ size: 4, value });
export const long = (value: number): Scalar => ({ size: 8, value });

export const roundUp = (size: number, step: number): number => Math.ceil(size / step) * step;

const isScalar = (field: Scalar | Child): field is Scalar => typeof field === "object" && "size" in field;

class Builder {
  bytes = new Uint8Array(1024);
  end = 0;

  /** Adds `size` zeros, of which the one at `lead` is aligned, and returns where they start. */
  reserve(size: number, alignment: number, lead = 0): number {
    const start = roundUp(this.end + lead, alignment) - lead;
    this.end = start + size;
    if (this.end > this.bytes.length) {
      const old = this.bytes;
      this.bytes = new Uint8Array(2 * this.end);
      this.bytes.set(old);
    }
    return start;
  }

  /** No value here is negative. */
  put(at: number, size: number, value: number): void {
    for (let index = 0, rest = value; index < size && rest > 0; index++, rest = Math.floor(rest / 256)) {
      this.bytes[at + index] = rest % 256;
    }
  }

  /** Writes a child, and at `at` the offset to it. */
  link(at: number, child: Child): void {
    this.put(at, 4, this.child(child) - at);
  }

  private vector(count: number, size: number, alignment: number): number {
    const start = this.reserve(4 + size, alignment, 4);
    this.put(start, 4, count);
    return start;
  }

  private child(child: Child): number {
    if (Array.isArray(child)) return this.table(child);
    if (typeof child === "string") {
      const text = new TextEncoder().encode(child);
      const start = this.vector(text.length, text.length + 1, 4);
      this.bytes.set(text, start + 4);
      return start;
    }
    if ("tables" in child) {
      const start = this.vector(child.tables.length, 4 * child.tables.length, 4);
      for (const [index, table] of child.tables.entries()) this.link(start + 4 + 4 * index, table);
      return start;
    }
    const { longs, width } = child;
    const start = this.vector(longs.length / width, 8 * longs.length, 8);
    for (let index = 0; index < longs.length; index++) this.put(start + 4 + 8 * index, 8, longs[index]);
    return start;
  }

  private table(fields: FlatTable): number {
    const vtable = this.reserve(4 + 2 * fields.length, 2);
    const start = this.reserve(4, 8);
    this.put(start, 4, start - vtable);
    const children: [number, Child][] = [];
    for (const [index, field] of fields.entries()) {
      if (field === undefined) continue;
      const size = isScalar(field) ? field.size : 4;
      const at = this.reserve(size, size);
      this.put(vtable + 4 + 2 * index, 2, at - start);
      if (isScalar(field)) this.put(at, size, field.value);
      else children.push([at, field]);
    }
    this.put(vtable, 2, 4 + 2 * fields.length);
    this.put(vtable + 2, 2, this.end - start);
    for (const [at, child] of children) this.link(at, child);
    return start;
  }
}

/** Padded to a multiple of 8 bytes. */
export function flatBuffer(root: FlatTable): Uint8Array {
  const builder = new Builder();
  builder.link(builder.reserve(4, 4), root);
  builder.reserve(0, 8);
  return builder.bytes.subarray(0, builder.end);
}
