// Thrift's compact protocol, as far as the footer of a Parquet file uses it.

export const THRIFT = { true: 1, false: 2, i8: 3, i32: 5, i64: 6, binary: 8, list: 9, struct: 12 };
/** A list's head holds a length below this. */
const LEAST_LONG_LIST = 15;

/**
 * Writes the fields of a struct, each given by its id. Ids must rise within a struct, by at most 15. No integer may be
 * negative.
 */
export class ThriftWriter {
  private bytes = new Uint8Array(1024);
  private length = 0;
  private lastId = 0;
  /** The last id of each struct that encloses the present one. */
  private readonly outerIds: number[] = [];

  private reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const earlier = this.bytes;
    this.bytes = new Uint8Array(2 * (this.length + more));
    this.bytes.set(earlier);
  }

  private byte(value: number): this {
    this.reserve(1);
    this.bytes[this.length++] = value;
    return this;
  }

  private varint(value: number): this {
    let rest = value;
    for (; rest > 127; rest = Math.floor(rest / 128)) this.byte(128 + (rest % 128));
    return this.byte(rest);
  }

  private field(id: number, type: number): this {
    const step = id - this.lastId;
    this.lastId = id;
    return this.byte((step << 4) | type);
  }

  bool(id: number, value: boolean): this {
    return this.field(id, value ? THRIFT.true : THRIFT.false);
  }

  i8(id: number, value: number): this {
    return this.field(id, THRIFT.i8).byte(value);
  }

  i32(id: number, value: number): this {
    return this.field(id, THRIFT.i32).integerItem(value);
  }

  i64(id: number, value: number): this {
    return this.field(id, THRIFT.i64).integerItem(value);
  }

  binary(id: number, value: Uint8Array): this {
    return this.field(id, THRIFT.binary).binaryItem(value);
  }

  /** Its fields follow, and then `end`. */
  struct(id: number): this {
    return this.field(id, THRIFT.struct).item();
  }

  /** Its items follow. */
  list(id: number, type: number, length: number): this {
    this.field(id, THRIFT.list).byte((Math.min(length, LEAST_LONG_LIST) << 4) | type);
    return length < LEAST_LONG_LIST ? this : this.varint(length);
  }

  /** The lowest bit is the sign. */
  integerItem(value: number): this {
    return this.varint(2 * value);
  }

  binaryItem(value: Uint8Array): this {
    this.varint(value.length).reserve(value.length);
    this.bytes.set(value, this.length);
    this.length += value.length;
    return this;
  }

  /** Begins a struct in a list. */
  item(): this {
    this.outerIds.push(this.lastId);
    this.lastId = 0;
    return this;
  }

  end(): this {
    this.lastId = this.outerIds.pop() ?? 0;
    return this.byte(0);
  }

  /** The bytes since the last `take`. They are good until more is written. */
  take(): Uint8Array {
    const { length } = this;
    this.length = 0;
    return this.bytes.subarray(0, length);
  }
}
