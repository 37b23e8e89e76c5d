// Turns the embedded text of a piece back into its bytes. scripts/pack-kernel.js describes the text.
import { UNPACKING, UNPACKING_BYTES } from "../src/base/abi";

const RANKS = 256;
const FIRST_DIGIT = 35;
const DIGITS = 92;
const SPACE = 32;
const LOCAL_GET = 0x20;
const LOCAL_TEE = 0x22;

class Spelled {
  @inline static hasPrefix(at: usize): bool {
    return i32(load<u8>(at)) < FIRST_DIGIT;
  }

  @inline static byte(at: usize): i32 {
    const skipped = Spelled.hasPrefix(at) ? (i32(load<u8>(at)) - SPACE + 1) * DIGITS : 0;
    return load<u8>(skipped + load<u8>(at + usize(skipped > 0)) - FIRST_DIGIT, UNPACKING);
  }

  @inline static next(at: usize): usize {
    return at + 1 + usize(Spelled.hasPrefix(at));
  }
}

/**
 * UNPACKING holds the bytes by rank. The text ends where that room does: its code starts at `code`, and its locals at
 * `locals`. The bytes are written after the ranks, and may overwrite code that has been read. Returns their end.
 */
export function unpack(code: usize, locals: usize): usize {
  let out: usize = UNPACKING + RANKS;
  let local = locals;
  for (let at = code; at < locals - 1; at = Spelled.next(at)) {
    const byte = Spelled.byte(at);
    store<u8>(out++, byte);
    if (byte < LOCAL_GET || byte > LOCAL_TEE || local === UNPACKING + UNPACKING_BYTES) continue;
    store<u8>(out++, Spelled.byte(local));
    local = Spelled.next(local);
  }
  return out;
}
