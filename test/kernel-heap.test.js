import { expect, test } from "vitest";
import { seeded } from "../bench/random.js";
import { Heap } from "../src/kernel/heap.ts";
import { Lease } from "../src/kernel/lease.ts";

test("the heap's blocks never overlap, and all room comes back when they are freed in any order", () => {
  const random = seeded(1);
  const heap = new Heap(1024);
  const blocks = [];
  const freeOne = () => heap.giveBack(...blocks.splice(random.between(0, blocks.length - 1), 1)[0]);
  for (let step = 0; step < 2000; step++) {
    if (blocks.length > 0 && random.fraction() < 0.45) freeOne();
    const size = random.between(1, 5000);
    const address = heap.take(size);
    expect(blocks.some(([start, length]) => start < address + size && address < start + length)).toBe(false);
    blocks.push([address, size]);
  }
  while (blocks.length > 0) freeOne();
  expect(heap.take(2 ** 30)).toBe(1024);
});

test("leases share one kernel, keep their own blocks, and get freed memory zeroed", () => {
  const [one, other, later] = [new Lease(), new Lease(), new Lease()];
  const [first, second] = [one.allocate(100), other.allocate(100)];
  const { kernel } = one;
  expect(other.kernel).toBe(kernel);
  for (const address of [first, second]) kernel.bytes.fill(7, address, address + 100);
  one.end();
  expect(later.allocate(100)).toBe(first);
  expect([kernel.bytes[first + 99], kernel.bytes[second + 99]]).toEqual([0, 7]);
  other.end();
  later.end();
});
