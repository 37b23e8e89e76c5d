// The top 128 bits of 5^q, high word first, for every q that a double can need. They are worked out at start-up, as
// 10 KB of them would not compress.
export const SMALLEST_POWER = -342;
export const LARGEST_POWER = 308;
export const POWERS_OF_FIVE = memory.data((LARGEST_POWER - SMALLEST_POWER + 1) * 16, 16);

/** A little-endian integer with room for 5^342 and 128 bits more, and zeros after it. */
const NUMBER_BYTES = 120;
const NUMBER = memory.data(NUMBER_BYTES + 16, 8);
/** The offset of its highest 32-bit word that is not zero. */
let topWord = 0;

function setPowerOfTwo(word: i32): void {
  memory.fill(NUMBER, 0, NUMBER_BYTES);
  store<u32>(word, 1 << 31, NUMBER);
  topWord = word;
}

function multiplyByFive(): void {
  let carry: u64 = 0;
  for (let at = 0; at <= topWord + 4; at += 4) {
    carry = (carry >> 32) + u64(load<u32>(at, NUMBER)) * 5;
    store<u32>(at, u32(carry), NUMBER);
  }
  if (carry !== 0) topWord += 4;
}

function divideByFive(): void {
  let rest: u64 = 0;
  for (let at = topWord; at >= 0; at -= 4) {
    const dividend = (rest << 32) | load<u32>(at, NUMBER);
    const quotient = dividend / 5;
    rest = dividend - quotient * 5;
    store<u32>(at, u32(quotient), NUMBER);
  }
  if (load<u32>(topWord, NUMBER) === 0) topWord -= 4;
}

function keepTopBits(power: i32): void {
  const shift = u64(clz(load<u32>(topWord, NUMBER)));
  for (let half = 0; half < 16; half += 8) {
    const at = topWord - 4 - half;
    const bits = (load<u64>(at, NUMBER) << shift) | (u64(load<u32>(at - 4, NUMBER)) >> (32 - shift));
    // A reciprocal is rounded up while 5^-q fits 64 bits, so that exact quotients come out exact.
    const roundsUp = half === 8 && power < 0 && power >= -27;
    store<u64>(((power - SMALLEST_POWER) << 4) + half, bits + u64(roundsUp), POWERS_OF_FIVE);
  }
}

setPowerOfTwo(16);
for (let power = 0; power <= LARGEST_POWER; power++) {
  keepTopBits(power);
  multiplyByFive();
}
setPowerOfTwo(NUMBER_BYTES - 4);
for (let power = -1; power >= SMALLEST_POWER; power--) {
  divideByFive();
  keepTopBits(power);
}
