import { expect, test } from "vitest";
import { powersOfFiveSource } from "../../scripts/powers-of-five.js";
import { Kernel } from "../../src/kernel/kernel.ts";

test("the kernel works out the same powers of five as BigInt", () => {
  const table = BigUint64Array.from(powersOfFiveSource().match(/0x\w+/g), BigInt);
  const { bytes, base } = new Kernel();
  expect(table.length).toBe(651 * 2);
  expect(Buffer.from(bytes.buffer, 0, base).includes(Buffer.from(table.buffer))).toBe(true);
});
