// Which parts of the kernel's memory are free. The kernel has no allocator of its own, so the books are kept here.
import { TEXT_MARGIN } from "../base/abi.js";

const ALIGNMENT = 64;
/** The kernel's addresses are signed 32-bit integers. */
const END = 2 ** 31 - TEXT_MARGIN;

const aligned = (size: number): number => Math.ceil((size || 1) / ALIGNMENT) * ALIGNMENT;

export class Heap {
  /** The end of all that has ever been handed out. The memory after it is still zero. */
  everUsed: number;
  /** The free stretches, in rising order. None touches the next. */
  private readonly gaps: { start: number; end: number }[];

  constructor(start: number) {
    this.everUsed = aligned(start);
    this.gaps = [{ start: this.everUsed, end: END }];
  }

  /** The address of the lowest free block of this size. */
  take(size: number): number {
    const at = this.gaps.findIndex(({ start, end }) => end - start >= aligned(size));
    if (at < 0)
      throw new RangeError("the dictionaries need more than 2 GB: read columns of many distinct values as string");
    const gap = this.gaps[at];
    const address = gap.start;
    gap.start += aligned(size);
    if (gap.start === gap.end) this.gaps.splice(at, 1);
    this.everUsed = Math.max(this.everUsed, gap.start);
    return address;
  }

  giveBack(address: number, size: number): void {
    const { gaps } = this;
    const freed = { start: address, end: address + aligned(size) };
    let at = gaps.findLastIndex(({ start }) => start < address) + 1;
    if (gaps[at]?.start === freed.end) freed.end = gaps.splice(at, 1)[0].end;
    if (gaps[at - 1]?.end === freed.start) freed.start = gaps.splice(--at, 1)[0].start;
    gaps.splice(at, 0, freed);
  }
}
