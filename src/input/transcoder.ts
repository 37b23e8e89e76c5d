// The one place where input becomes UTF-8: strings, byte-order marks, UTF-16 and legacy code pages.

import { concatBytes, encodeTransient, encodeUtf8 } from "../base/utf8.js";
import { CodePage, countCharacters } from "./code-page.js";

/** How many bytes of the original input the UTF-8 in [from, to) stands for. */
export type ByteCounter = (utf8: Uint8Array, from: number, to: number) => number;

export type Chunk = Uint8Array | ArrayBuffer | string;

/** Names the encoding of an input from its first `SAMPLE_BYTES` or more, unless it is to be read as UTF-8. */
export type EncodingDetector = (sample: Uint8Array) => string | undefined;

/** How much of the input decides its encoding. */
export const SAMPLE_BYTES = 1 << 20;

const EMPTY = new Uint8Array(0);
const MARKS: readonly (readonly [string, readonly number[]])[] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];
const MULTIBYTE = /^(?:big5|euc|gb|iso-2022|shift)/;

export const sameLength: ByteCounter = (_utf8, from, to) => to - from;

const measureUtf16: ByteCounter = (utf8, from, to) => {
  let units = 0;
  for (let at = from; at < to; at++) units += utf8[at] >= 0xf0 ? 2 : (utf8[at] & 0xc0) === 0x80 ? 0 : 1;
  return units * 2;
};

export function bytesOf(value: unknown): Uint8Array | undefined {
  // A Buffer's subarray is several times slower than a plain array's.
  if ((value as object | undefined)?.constructor === Uint8Array) return value as Uint8Array;
  const tag = Object.prototype.toString.call(value);
  if (tag === "[object ArrayBuffer]" || tag === "[object SharedArrayBuffer]")
    return new Uint8Array(value as ArrayBuffer);
  if (!ArrayBuffer.isView(value) || (tag !== "[object Uint8Array]" && tag !== "[object DataView]")) return undefined;
  return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
}

/**
 * Decodes UTF-16 and the East Asian encodings. What it cannot decode becomes a lone surrogate, which fails its cell
 * later.
 */
class ForeignDecoder {
  private readonly decoder: TextDecoder;
  private held: Uint8Array = EMPTY;

  constructor(private readonly encoding: string) {
    // The standard has one decoder for both, and Node 20's for gbk lacks the four-byte characters.
    this.decoder = new TextDecoder(encoding === "gbk" ? "gb18030" : encoding, { ignoreBOM: true });
  }

  decode(bytes: Uint8Array, last: boolean): string {
    if (this.encoding.startsWith("utf-16")) return this.decodeUtf16(bytes, last);
    const text = this.decoder.decode(bytes, { stream: true }) + (last ? this.decoder.decode() : "");
    // EUC and Big5 have no C1 controls or private characters, but Node decodes to them the bytes that its tables lack,
    // such as 8C 63.
    const lacksThem = /^(?:euc-|big5)/.test(this.encoding);
    return text.replace(lacksThem ? /[\ufffd\x80-\x9f\ue000-\uf8ff]/g : /\ufffd/g, "\udc00");
  }

  private decodeUtf16(chunk: Uint8Array, last: boolean): string {
    const bytes = this.held.length === 0 ? chunk : concatBytes([this.held, chunk]);
    const even = bytes.length & ~1;
    this.held = bytes.slice(even);
    const view = new DataView(bytes.buffer, bytes.byteOffset, even);
    const littleEndian = this.encoding === "utf-16le";
    // UTF-16 can hold a real U+FFFD, so each one is traded for the unit that it came from.
    const text = this.decoder
      .decode(view)
      .replace(/\ufffd/g, (_mark, index: number) => String.fromCharCode(view.getUint16(index * 2, littleEndian)));
    return last && this.held.length > 0 ? `${text}\udc00` : text;
  }
}

export class Transcoder {
  /** The length of the byte-order mark that was skipped. */
  markBytes = 0;
  measure: ByteCounter = sameLength;
  /** Set before the first chunk to have the encoding detected. The first MiB is then held until it is complete. */
  detector: EncodingDetector | undefined;
  detectedEncoding: string | undefined;
  /** What the input turned out to be in, unless that is UTF-8. */
  foreignEncoding: string | undefined;
  private started = false;
  private page: CodePage | undefined;
  private sample: Uint8Array = EMPTY;
  private sampled = 0;
  private foreign: ForeignDecoder | undefined;
  private heldBytes: Uint8Array = EMPTY;
  private heldSurrogate = "";

  /** `midFile` says that the input does not start where a byte-order mark could be. */
  constructor(
    private readonly encoding: string | undefined,
    private readonly midFile = false,
  ) {}

  /** Whether `measure` counts the input's own bytes. */
  get measuresExactly(): boolean {
    return this.foreignEncoding === undefined || !MULTIBYTE.test(this.foreignEncoding);
  }

  /** The next UTF-8 bytes. They may be the chunk's own, or scratch space, so use them before the next call. */
  push(chunk: unknown, last: boolean): Uint8Array {
    if (typeof chunk === "string") return this.fromString(chunk, last);
    let bytes = bytesOf(chunk);
    if (bytes === undefined) throw new TypeError("the input must be a Uint8Array, an ArrayBuffer or a string");
    if (!this.started) bytes = this.start(bytes, last);
    if (this.detector !== undefined && this.started) bytes = this.detect(this.detector, bytes, last);
    if (this.page !== undefined) bytes = this.page.toUtf8(bytes);
    if (this.foreign !== undefined) return encodeUtf8(this.wholePairs(this.foreign.decode(bytes, last), last));
    return this.heldSurrogate === "" ? bytes : concatBytes([encodeUtf8(this.wholePairs("", true)), bytes]);
  }

  private fromString(chunk: string, last: boolean): Uint8Array {
    let text = chunk;
    const unmarked = this.started || this.heldBytes.length === 0 ? EMPTY : this.start(EMPTY, true);
    // Bytes that come with strings are taken for UTF-8.
    const held = this.sampled > 0 ? this.takeSample() : unmarked;
    if (text !== "" || held.length > 0) this.detector = undefined;
    if (!this.started && text !== "") {
      this.started = true;
      if (text.charCodeAt(0) === 0xfeff) [text, this.markBytes] = [text.slice(1), 3];
    }
    text = this.wholePairs(text, last);
    if (held.length > 0) return concatBytes([held, encodeUtf8(text)]);
    return last ? encodeTransient(text) : encodeUtf8(text);
  }

  /** Holds back half a surrogate pair until its other half comes. */
  private wholePairs(chunk: string, last: boolean): string {
    const text = this.heldSurrogate + chunk;
    const split = !last && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    this.heldSurrogate = split ? text.slice(-1) : "";
    return split ? text.slice(0, -1) : text;
  }

  private start(chunk: Uint8Array, last: boolean): Uint8Array {
    const bytes = this.heldBytes.length === 0 ? chunk : concatBytes([this.heldBytes, chunk]);
    const marks = this.midFile || bytes[0] < 0xef ? [] : MARKS;
    const found = marks.find(([, mark]) => mark.every((byte, at) => at >= bytes.length || bytes[at] === byte));
    const complete = found !== undefined && bytes.length >= found[1].length;
    if (found !== undefined && !complete && !last) {
      this.heldBytes = bytes.slice();
      return EMPTY;
    }
    this.started = true;
    this.markBytes = complete ? found[1].length : 0;
    const encoding = complete ? found[0] : this.encoding && new TextDecoder(this.encoding).encoding;
    if (complete) this.detector = undefined;
    if (encoding !== undefined && encoding !== "utf-8") this.use(encoding);
    return complete ? bytes.subarray(this.markBytes) : bytes;
  }

  private use(encoding: string): void {
    this.foreignEncoding = encoding;
    const isUtf16 = encoding.startsWith("utf-16");
    if (isUtf16 || !this.measuresExactly) this.foreign = new ForeignDecoder(encoding);
    else this.page = CodePage.of(encoding);
    if (this.measuresExactly) this.measure = isUtf16 ? measureUtf16 : countCharacters;
  }

  /** Holds bytes back until there are enough to detect the encoding by, and then returns them all. */
  private detect(detector: EncodingDetector, chunk: Uint8Array, last: boolean): Uint8Array {
    const length = this.sampled + chunk.length;
    const isComplete = last || length >= SAMPLE_BYTES;
    if (this.sampled > 0 || !isComplete) {
      if (length > this.sample.length) {
        const larger = new Uint8Array(Math.max(length, Math.min(length * 4, SAMPLE_BYTES)));
        larger.set(this.sample);
        this.sample = larger;
      }
      this.sample.set(chunk, this.sampled);
      this.sampled = length;
    }
    if (!isComplete) return EMPTY;
    const bytes = this.sampled > 0 ? this.takeSample() : chunk;
    this.detector = undefined;
    this.detectedEncoding = detector(bytes);
    if (this.detectedEncoding !== undefined) this.use(this.detectedEncoding);
    return bytes;
  }

  private takeSample(): Uint8Array {
    const bytes = this.sample.subarray(0, this.sampled);
    [this.sample, this.sampled] = [EMPTY, 0];
    return bytes;
  }
}
