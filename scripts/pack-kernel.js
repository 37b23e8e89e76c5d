// WebAssembly as printable text that compresses well. assembly/unpack.ts reads it.
//
// Base64 spells the same bytes in three ways, depending on where they start, and so gzips 40% larger than the bytes do.
// Here a byte is always spelled alike: the 92 commonest as one character from "#" to "~", and the others as such a
// character after a space or "!".
//
// The indexes of local variables are taken out of the code, and follow it after a tab. Copies of an inlined
// function differ in little but their locals, so gzip then finds longer matches. That saves 12%.
const FIRST_DIGIT = 35;
const DIGITS = 92;
const PREFIXES = ["", " ", "!"];

/** `local.get`, `local.set` and `local.tee`. Such a byte in an operand is treated alike, which does no harm. */
const takesLocal = (byte) => byte >= 0x20 && byte <= 0x22;

/**
 * The digits, the commonest in minified JavaScript first. Where gzip codes a stretch of both with one table, they then
 * agree on which characters are cheap, which saves 0.5 kB for each piece. The last three may need an escape in a string.
 */
const DIGITS_BY_USE = "etnrsio()a,.l=cudhfm;p{}g:yb1v0[]w?&|x2-k+$>/<TSE34AC65OI8RMNLD97PBFWUzj_*^VqKHYGZJXQ%#@~'`\\";

/** The byte that each digit stands for, alone and after each prefix. The commonest in `binaries` need no prefix. */
export function bytesByRank(binaries) {
  const counts = new Array(256).fill(0);
  for (const binary of binaries) for (const byte of binary) counts[byte]++;
  const byUse = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const byteOf = (rank) => byUse[rank < DIGITS ? DIGITS_BY_USE.indexOf(String.fromCharCode(FIRST_DIGIT + rank)) : rank];
  return Buffer.from(byUse.map((_, rank) => byteOf(rank)));
}

export function pack(binary, byRank) {
  const spell = (rank) => PREFIXES[Math.floor(rank / DIGITS)] + String.fromCharCode(FIRST_DIGIT + (rank % DIGITS));
  const [locals, code] = [[], []];
  for (let at = 0; at < binary.length; at++) {
    code.push(spell(byRank.indexOf(binary[at])));
    if (takesLocal(binary[at]) && at + 1 < binary.length) locals.push(spell(byRank.indexOf(binary[++at])));
  }
  return `${code.join("")}\t${locals.join("")}`;
}

/** The bytes are written over the code as it is read, and each local puts them one further ahead. */
export const roomToUnpack = (text) => text.length + (text.split("\t")[1]?.length ?? 0);
