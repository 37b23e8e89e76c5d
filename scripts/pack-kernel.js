// WebAssembly as printable text that compresses well. Base64 spells the same bytes in three ways, depending on where
// they start, and so gzips 40% larger than the bytes do. Here a byte is always spelled alike: the 92 commonest as one
// character from "#" to "~", and the others as such a character after a space or "!". assembly/unpack.ts reads it.
const FIRST_DIGIT = 35;
const DIGITS = 92;
const PREFIXES = ["", " ", "!"];

/** Every byte value, the commonest in `binaries` first. */
export function bytesByRank(binaries) {
  const counts = new Array(256).fill(0);
  for (const binary of binaries) for (const byte of binary) counts[byte]++;
  return Buffer.from([...counts.keys()].sort((a, b) => counts[b] - counts[a]));
}

export function pack(binary, byRank) {
  const spell = (rank) => PREFIXES[Math.floor(rank / DIGITS)] + String.fromCharCode(FIRST_DIGIT + (rank % DIGITS));
  return Array.from(binary, (byte) => spell(byRank.indexOf(byte))).join("");
}
