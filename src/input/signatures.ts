// Tells text from archives and other binary files by their first bytes.
import type { Message } from "../base/advice.js";
import { advice, say } from "../base/advice.js";
import { locatedError } from "../base/errors.js";

/** Every signature lies within this many bytes of the start. */
export const SIGNATURE_BYTES = 265;

const packedBy = (format: string, command: string): string => `compressed with ${format}: unpack it with ${command}`;

/** Patterns over the bytes in hexadecimal. Each is long enough that no table starts so. */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^1f8b08/, "compressed with gzip: unpack it, or read the file with readTable"],
  [/^425a683[1-9](?:314159265359|177245385090)/, packedBy("bzip2", "bzip2 -dc")],
  [/^fd377a585a00/, packedBy("xz", "xz -dc")],
  [/^5d0000.{4}f{16}/, packedBy("lzma", "xz -dc")],
  [/^(?:28b52ffd|5.2a4d18)/, packedBy("zstd", "zstd -dc")],
  [/^(?:04224d18|02214c18)/, packedBy("lz4", "lz4 -dc")],
  [/^1f9d(?:8[9a-f]|90)/, packedBy("compress", "gzip -dc")],
  [/^4c5a495001/, packedBy("lzip", "lzip -dc")],
  [/^894c5a4f00/, packedBy("lzop", "lzop -dc")],
  [/^ff060000734e61507059/, packedBy("Snappy", "snzip -dc")],
  [/^377abcaf271c/, "a 7z archive: unpack it with 7z x"],
  [/^526172211a07/, "a RAR archive: unpack it with unrar x"],
  [/^.{514}7573746172(?:003030|202000)/, "a tar archive: unpack it with tar -xf"],
  [/^504b(?:0304|0506|0708)/, "a ZIP archive or a spreadsheet: unpack it, or save the sheet as CSV"],
  [/^d0cf11e0/, "a spreadsheet: save the sheet as CSV"],
  [/^5041523115/, "a Parquet file, not text"],
  [/^4152524f57310000/, "an Arrow file, not text"],
  [/^53514c69746520666f726d6174203300/, "an SQLite database: export a table as CSV"],
];

/**
 * A quick test that saves small calls from trying the patterns: all signatures but those of bzip2 and tar have an early
 * byte that is not plain ASCII.
 */
function mayHaveSignature(bytes: Uint8Array): boolean {
  for (let at = 0; at < 16; at++)
    if (bytes[at] < 9 || bytes[at] > 127 || (bytes[at] > 13 && bytes[at] < 32)) return true;
  return (bytes[0] === 0x42 && bytes[1] === 0x5a) || bytes[262] === 0 || bytes[264] === 0;
}

function refusal(what: Message): Error {
  return locatedError({ index: 0, code: "encoding", text: "", offset: 0, line: 1, message: say`the input is ${what}` });
}

/** Refuses input that starts as a known binary format does. That holds whatever the options say. */
export function checkSignature(bytes: Uint8Array): void {
  if (!mayHaveSignature(bytes)) return;
  const hex = Array.from(bytes.subarray(0, SIGNATURE_BYTES), (byte) => byte.toString(16).padStart(2, "0")).join("");
  const signed = SIGNATURES.find(([signature]) => signature.test(hex));
  if (signed !== undefined) throw refusal(signed[1]);
}

/** The share of zeros among every second byte, from `first` on. */
function zeroShare(bytes: Uint8Array, first: number): number {
  let zeros = 0;
  for (let at = first; at < bytes.length; at += 2) if (bytes[at] === 0) zeros++;
  return zeros / Math.ceil((bytes.length - first) / 2);
}

/** Refuses input that no option but `encoding` could make sense of. */
export function checkIsText(bytes: Uint8Array): void {
  checkSignature(bytes);
  if (bytes.length < 4) return;
  const start = bytes.subarray(0, 64);
  const oddSurplus = zeroShare(start, 1) - zeroShare(start, 0);
  if (Math.abs(oddSurplus) < 0.7) return;
  throw refusal(
    say`UTF-16 without a byte-order mark: set ${advice({ encoding: oddSurplus > 0 ? "utf-16le" : "utf-16be" })}`,
  );
}
