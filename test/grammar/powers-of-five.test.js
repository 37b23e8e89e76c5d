import { expect, test } from "vitest";
import { Kernel } from "../../src/kernel/kernel.ts";

const bitLength = (value) => BigInt(value.toString(2).length);

function top128(value) {
  const excess = bitLength(value) - 128n;
  return excess > 0n ? value >> excess : value << -excess;
}

function significand(q) {
  const power = 5n ** BigInt(Math.abs(q));
  if (q >= 0) return top128(power);
  // A reciprocal is rounded up while 5^-q fits 64 bits, so that exact quotients come out exact.
  const precision = q >= -27 ? bitLength(power) + 127n : 2n * bitLength(power) + 128n;
  return top128((1n << precision) / power + 1n);
}

test("the kernel works out the same powers of five as BigInt, from 5^-342 to 5^308", () => {
  const powers = Array.from({ length: 651 }, (_, index) => significand(index - 342));
  const table = BigUint64Array.from(powers.flatMap((bits) => [bits >> 64n, bits]));
  const { bytes, base } = new Kernel();
  expect(Buffer.from(bytes.buffer, 0, base).includes(Buffer.from(table.buffer))).toBe(true);
});
