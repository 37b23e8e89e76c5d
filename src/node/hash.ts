import { hasBit } from "../base/bitmap.js";
import { oneOf } from "../base/checks.js";
import { decodeUtf8, encodeUtf8 } from "../base/utf8.js";
import { type Column, checkColumn, createColumn, dataOf } from "../column/column.js";

function javaHashCode(bytes: Uint8Array): number {
  const text = decodeUtf8(bytes, 0, bytes.length);
  let code = 0;
  for (let at = 0; at < text.length; at++) code = (Math.imul(code, 31) + text.charCodeAt(at)) | 0;
  return code;
}

type Algorithm = "crc32" | "java" | "lrc" | "md5";

// Hashes are a stored format: these must give the same numbers in every release.
// Node's modules are fetched on use, as loading them takes longer than reading a small file.
const ALGORITHMS: Record<Algorithm, () => (bytes: Uint8Array) => number> = {
  crc32() {
    const { crc32 } = process.getBuiltinModule("node:zlib");
    return (bytes) => crc32(bytes) | 0;
  },
  java: () => javaHashCode,
  lrc: () => (bytes) => bytes.reduce((parity, byte) => parity ^ byte, 0),
  md5() {
    const crypto = process.getBuiltinModule("node:crypto");
    return (bytes) => Number.parseInt(crypto.hash("md5", bytes).slice(0, 8), 16) | 0;
  },
};

/** An `int32` column with a hash of each text, the same on every machine. Missing and failed cells stay so. */
export function hash(column: Column, algorithm: Algorithm): Column<"int32"> {
  checkColumn(column);
  oneOf(Object.keys(ALGORITHMS))(algorithm, "algorithm");
  if (column.type !== "string" && column.type !== "category") {
    throw new TypeError(`hash takes a string or category column, not ${column.type}: declare it as string`);
  }
  const hashOf = ALGORITHMS[algorithm]();
  const byCode = column.dictionary?.map((entry) => hashOf(encodeUtf8(entry))) ?? [];
  const values = new Int32Array(column.length);
  for (let row = 0; row < column.length; row++) {
    if (!hasBit(column.validity, row)) continue;
    if (column.type === "category") values[row] = byCode[column.values[row]];
    else values[row] = hashOf(column.values.bytes.subarray(column.values.offsets[row], column.values.offsets[row + 1]));
  }
  const bitmaps = { errors: column.errors.slice(), validity: column.validity.slice() };
  return createColumn({ ...dataOf(column), ...bitmaps, type: "int32", values, notes: [], entries: undefined });
}
