// A column chunk: one page of values, after a dictionary page if that makes the chunk smaller.
import {
  DELTA_BINARY_PACKED,
  KIND_BOOL,
  KIND_CATEGORY,
  KIND_UNSIGNED,
  PARQUET_MARGIN,
  PLAIN,
  RLE,
  RLE_DICTIONARY,
  SUMMARY_BYTES,
  SUMMARY_DICTIONARY_BYTES,
  SUMMARY_ENCODING,
  SUMMARY_NULLS,
  SUMMARY_STORED_BYTES,
  SUMMARY_UNCOMPRESSED_BYTES,
} from "../../../src/base/parquet-abi";
import { putBounds } from "./bounds";
import { Column, joinSlices } from "./column";
import { mostDeltaOverhead, putDeltas } from "./deltas";
import { Distinct, findDistinct, SLOTS_BYTES } from "./distinct";
import { plainSize, putPlain } from "./plain";
import { putCodes, putLevels } from "./runs";
import { compress, putUncompressed } from "./snappy";
import { putZigzag } from "./varint";

const DATA_PAGE = 0;
const DICTIONARY_PAGE = 2;
const MOST_HEADER_BYTES = 48;
/** The size of the differences is estimated from so many values. */
const DELTA_SAMPLE = 1025;
const SNAPPY_SAMPLE_BYTES = 4096;

// In Thrift's compact protocol, a field starts with a byte: its id less that of the field before, and its type.
const NEXT_I32 = 0x15;
const STRUCT = 0x0c;
/** The ids in a page's header. */
const COMPRESSED_SIZE_ID = 3;
const DATA_HEADER_ID = 5;
const DICTIONARY_HEADER_ID = 7;

// The parts of the workspace, beside those of `Distinct`. Its slots are scratch space once the dictionary is built.
let joinedValues: usize = 0;
let joinedNulls: usize = 0;
let encodedCodes: usize = 0;

// What `planChunk` has found.
let encoding = PLAIN;
let encodedCodesBytes = 0;

/** Divides the memory in which chunks of up to `rows` rows are encoded. parquet-abi.ts has its size. */
export function useWorkspace(address: usize, rows: i32, seed: f64): void {
  const room = (rows + PARQUET_MARGIN) & ~15;
  Distinct.seed = reinterpret<u64>(seed);
  Distinct.slots = address;
  Distinct.entries = Distinct.slots + SLOTS_BYTES;
  Distinct.codes = Distinct.entries + 8 * room;
  joinedValues = Distinct.codes + 2 * room;
  joinedNulls = joinedValues + 8 * room;
  encodedCodes = joinedNulls + room;
}

function putColumnDeltas(out: usize, count: i32): usize {
  return Column.width === 4 ? putDeltas<i32>(out, Column.values, count) : putDeltas<i64>(out, Column.values, count);
}

function estimatedDeltaBytes(): f64 {
  const sample = min(Column.count, DELTA_SAMPLE);
  return (f64(putColumnDeltas(Distinct.slots, sample) - Distinct.slots) * Column.count) / sample;
}

/** Sets `encoding`, and returns the most bytes that the values or the dictionary can take in it. */
function chooseEncoding(): f64 {
  const count = Column.count;
  const plainBytes = plainSize(Column.values, count);
  encoding = PLAIN;
  if (count === 0 || Column.kind === KIND_BOOL) return plainBytes;

  // Plain values are the quickest to read, so differences have to save a tenth.
  const deltaBytes = Column.kind <= KIND_UNSIGNED ? estimatedDeltaBytes() : Infinity;
  if (deltaBytes < 0.9 * plainBytes) encoding = DELTA_BINARY_PACKED;
  if (findDistinct()) {
    const bits = 32 - clz((Distinct.count - 1) | 1);
    encodedCodesBytes = i32(putCodes(encodedCodes, Distinct.codes, count, bits) - encodedCodes);
    const entryBytes = plainSize(Distinct.entries, Distinct.count);
    // Snappy about halves plain values, in a dictionary or not, and does little for codes and differences.
    const otherBytes = encoding === PLAIN ? plainBytes / 2 : min(deltaBytes * 1.1, plainBytes / 2);
    if (Column.kind === KIND_CATEGORY || entryBytes / 2 + encodedCodesBytes < otherBytes) {
      encoding = RLE_DICTIONARY;
      return entryBytes + encodedCodesBytes;
    }
  }
  return plainBytes + mostDeltaOverhead(count);
}

/**
 * Joins a column's slices as `joinSlices` does, and chooses their encoding. Returns the most bytes that the pages can
 * have before they are compressed.
 */
export function planChunk(kind: i32, width: i32, cursors: usize, sliceCount: i32): f64 {
  joinSlices(kind, width, cursors, sliceCount, joinedValues, joinedNulls);
  const mostLevelBytes = (Column.rows >> 2) + 16;
  return chooseEncoding() + mostLevelBytes + 2 * (MOST_HEADER_BYTES + PARQUET_MARGIN);
}

function putField(out: usize, value: i32): usize {
  store<u8>(out, NEXT_I32);
  return putZigzag(out + 1, value);
}

/** Packed differences repeat in short bits, which are slow to find. They are compressed only if a sample gains much. */
function putSnappy(out: usize, page: usize, size: i32): usize {
  if (encoding === DELTA_BINARY_PACKED && size > 4 * SNAPPY_SAMPLE_BYTES) {
    const sampleBytes = i32(compress(out, page + (size >> 1), SNAPPY_SAMPLE_BYTES, Distinct.slots) - out);
    if (sampleBytes > (SNAPPY_SAMPLE_BYTES * 3) / 4) return putUncompressed(out, page, size);
  }
  return compress(out, page, size, Distinct.slots);
}

/** Writes the header and the compressed bytes of a page, counts them in the summary, and returns their end. */
function putPage(out: usize, type: i32, page: usize, end: usize, summary: usize): usize {
  const size = i32(end - page);
  // The header's length depends on the compressed size, so the bytes are moved up to it afterwards.
  const compressed = out + MOST_HEADER_BYTES;
  const compressedSize = i32(putSnappy(compressed, page, size) - compressed);
  let at = putField(putField(putField(out, type), size), compressedSize);
  store<u8>(at++, (((type === DATA_PAGE ? DATA_HEADER_ID : DICTIONARY_HEADER_ID) - COMPRESSED_SIZE_ID) << 4) | STRUCT);
  if (type === DATA_PAGE) at = putField(putField(putField(putField(at, Column.rows), encoding), RLE), RLE);
  else at = putField(putField(at, Distinct.count), PLAIN);
  // A zero ends each of the two structs.
  store<u16>(at, 0);
  at += 2;
  memory.copy(at, compressed, compressedSize);
  const earlier = load<i32>(summary, SUMMARY_UNCOMPRESSED_BYTES);
  store<i32>(summary, earlier + i32(at - out) + size, SUMMARY_UNCOMPRESSED_BYTES);
  return at + compressedSize;
}

/**
 * Writes the chunk that was planned last and its summary, and returns its size. `page` is scratch space of the size
 * that `planChunk` returned, and `out` has a sixth more.
 */
export function writeChunk(out: usize, page: usize, summary: usize): i32 {
  memory.fill(summary, 0, SUMMARY_BYTES);
  let at = out;
  if (encoding === RLE_DICTIONARY) {
    putBounds(summary, Distinct.entries, Distinct.count);
    at = putPage(at, DICTIONARY_PAGE, page, putPlain(page, Distinct.entries, Distinct.count), summary);
    store<i32>(summary, at - out, SUMMARY_DICTIONARY_BYTES);
  } else putBounds(summary, Column.values, Column.count);

  let end = putLevels(page, Column.nulls, Column.rows, Column.count);
  if (encoding === PLAIN) end = putPlain(end, Column.values, Column.count);
  else if (encoding === DELTA_BINARY_PACKED) end = putColumnDeltas(end, Column.count);
  else {
    memory.copy(end, encodedCodes, encodedCodesBytes);
    end += encodedCodesBytes;
  }
  at = putPage(at, DATA_PAGE, page, end, summary);
  store<i32>(summary, encoding, SUMMARY_ENCODING);
  store<i32>(summary, Column.rows - Column.count, SUMMARY_NULLS);
  store<i32>(summary, at - out, SUMMARY_STORED_BYTES);
  return i32(at - out);
}
