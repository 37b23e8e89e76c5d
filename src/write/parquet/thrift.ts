// Thrift's compact protocol, as far as the footer of a Parquet file uses it.

const [TRUE, FALSE, I8, I16, I32, I64, BINARY, LIST, STRUCT] = [1, 2, 3, 4, 5, 6, 8, 9, 12];

/** An integer of 8 or 16 bits. */
class Narrow {
  constructor(
    readonly type: number,
    readonly value: number,
  ) {}
}

/** A `number` is an i32, and a `bigint` an i64. */
export type Value = boolean | number | bigint | Narrow | Uint8Array | Value[] | Struct;

/** Fields by their id. */
export interface Struct {
  readonly [id: number]: Value | undefined;
}

class Reader {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  private unsigned(): number {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.bytes[this.at++];
      value += (byte & 127) * weight;
      if (!(byte & 128)) return value;
    }
  }

  private signed(): number {
    const zigzag = this.unsigned();
    return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }

  private value(type: number): Value {
    if (type === I8) return new Narrow(type, this.bytes[this.at++]);
    if (type === I16) return new Narrow(type, this.signed());
    if (type === I32) return this.signed();
    if (type === I64) return BigInt(this.signed());
    if (type === STRUCT) return this.struct();
    if (type === BINARY) {
      const length = this.unsigned();
      this.at += length;
      return this.bytes.slice(this.at - length, this.at);
    }
    if (type !== LIST) throw new Error(`parquet-wasm wrote a footer with the unexpected Thrift type ${type}`);
    const head = this.bytes[this.at++];
    const items: Value[] = [];
    for (let left = head >> 4 === 15 ? this.unsigned() : head >> 4; left > 0; left--) items.push(this.value(head & 15));
    return items;
  }

  struct(): Struct {
    const fields: Record<number, Value> = {};
    for (let id = 0, head = this.bytes[this.at++]; head !== 0; head = this.bytes[this.at++]) {
      const type = head & 15;
      id = head >> 4 === 0 ? this.signed() : id + (head >> 4);
      fields[id] = type === TRUE || type === FALSE ? type === TRUE : this.value(type);
    }
    return fields;
  }
}

/** Its integers must be below 2^52, as sizes and counts are. */
export const readStruct = (bytes: Uint8Array): Struct => new Reader(bytes).struct();

function typeOf(value: Value): number {
  if (typeof value === "boolean") return value ? TRUE : FALSE;
  if (typeof value !== "object") return typeof value === "number" ? I32 : I64;
  if (value instanceof Narrow) return value.type;
  return value instanceof Uint8Array ? BINARY : Array.isArray(value) ? LIST : STRUCT;
}

function putUnsigned(out: number[], value: number): void {
  let rest = value;
  for (; rest > 127; rest = Math.floor(rest / 128)) out.push(128 + (rest % 128));
  out.push(rest);
}

const putSigned = (out: number[], value: number): void => putUnsigned(out, value < 0 ? -2 * value - 1 : 2 * value);

function put(out: number[], value: Value): void {
  // A boolean is all in its field's type.
  if (typeof value === "boolean") return;
  if (typeof value !== "object") putSigned(out, Number(value));
  else if (value instanceof Narrow) {
    if (value.type === I8) out.push(value.value);
    else putSigned(out, value.value);
  } else if (value instanceof Uint8Array) {
    putUnsigned(out, value.length);
    for (const byte of value) out.push(byte);
  } else if (Array.isArray(value)) {
    out.push((Math.min(value.length, 15) << 4) | typeOf(value[0] ?? {}));
    if (value.length >= 15) putUnsigned(out, value.length);
    for (const item of value) put(out, item);
  } else putStruct(out, value);
}

function putStruct(out: number[], struct: Struct): void {
  let last = 0;
  for (const id of Object.keys(struct).map(Number)) {
    const value = struct[id];
    if (value === undefined) continue;
    out.push((id - last > 15 ? 0 : (id - last) << 4) | typeOf(value));
    if (id - last > 15) putSigned(out, id);
    put(out, value);
    last = id;
  }
  out.push(0);
}

export function structBytes(struct: Struct): Uint8Array {
  const out: number[] = [];
  putStruct(out, struct);
  return Uint8Array.from(out);
}
