// Turns the embedded text of a piece back into its bytes. scripts/pack-kernel.js describes the text.
import { UNPACKING } from "../src/base/abi";

const RANKS = 256;
const FIRST_DIGIT = 35;
const DIGITS = 92;
const SPACE = 32;

/** UNPACKING holds the bytes by rank, then the text up to `end`. The bytes replace the text; returns their end. */
export function unpack(end: usize): usize {
  let out: usize = UNPACKING + RANKS;
  for (let at = out; at < end; at++) {
    let rank = i32(load<u8>(at)) - FIRST_DIGIT;
    if (rank < 0) rank = (rank + FIRST_DIGIT - SPACE + 1) * DIGITS + load<u8>(++at) - FIRST_DIGIT;
    store<u8>(out++, load<u8>(rank, UNPACKING));
  }
  return out;
}
