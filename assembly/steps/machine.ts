// What every step can use: the registers, the workspace, and the way to JavaScript.
import * as abi from "../../src/base/abi";
import * as steps from "../../src/base/steps-abi";
import { callHandler } from "../env";
import { BASE, FAILED, MISSING } from "../memory";

export class Register {
  @inline static get(register: i32): i32 {
    return load<i32>(register << 2, BASE + abi.REGISTERS);
  }

  @inline static set(register: i32, value: usize): void {
    store<u32>(register << 2, value, BASE + abi.REGISTERS);
  }

  @inline static add(register: i32, amount: i32): void {
    Register.set(register, Register.get(register) + amount);
  }
}

/** The window, and its current column. */
export class Window {
  @inline static get text(): usize {
    return Register.get(steps.TEXT);
  }

  @inline static get end(): usize {
    return Register.get(steps.TEXT_END);
  }

  /** The end of the window's last whole record. */
  @inline static get consumedEnd(): usize {
    return Window.text + load<u32>(abi.RESULT_CONSUMED << 2, BASE + abi.RESULT);
  }

  @inline static get rows(): i32 {
    return Register.get(steps.ROWS);
  }

  @inline static get befores(): usize {
    return Register.get(steps.SPAN_BEFORES);
  }

  @inline static get ends(): usize {
    return Register.get(steps.SPAN_ENDS);
  }

  /** Whether the column has any of these HAS_ flags. */
  @inline static has(flags: i32): bool {
    return (Register.get(steps.FLAGS) & flags) !== 0;
  }

  @inline static get hasGaps(): bool {
    return Window.has(abi.HAS_FAILED | abi.HAS_MISSING);
  }

  /** Whether the cell is failed or missing. */
  @inline static isGap(row: i32): bool {
    return (((load<u8>(row >> 3, FAILED) | load<u8>(row >> 3, MISSING)) >> u8(row & 7)) & 1) !== 0;
  }
}

/** Calls the handler of the step that is running, and returns its answer. */
export function report(first: i32 = 0, second: i32 = 0): i32 {
  return callHandler(Register.get(steps.HANDLER), first, second);
}

/** Vectors read and write this far past the end of a region. */
const SLACK = 64;

function move(region: usize, size: usize, kept: usize): usize {
  // Half as much again keeps the copying linear, and the blocks that are left behind in proportion.
  const grown = (size + min<usize>(size >> 1, 1 << 26) + 63) & ~63;
  const room = usize(Register.get(steps.WORKSPACE_END) - Register.get(steps.WORKSPACE_TOP));
  if (room < grown + SLACK) callHandler(steps.WORKSPACE_HANDLER, i32(grown + SLACK), 0);
  const address = usize(Register.get(steps.WORKSPACE_TOP));
  Register.add(steps.WORKSPACE_TOP, i32(grown + SLACK));
  if (kept !== 0) memory.copy(address, Region.address(region), kept);
  store<u32>(region, address, steps.REGION_ADDRESS);
  store<u32>(region, grown + 1, steps.REGION_SIZE);
  return address;
}

/** A block of the workspace that grows. It starts as two words of zeros, and its memory may hold anything. */
export class Region {
  @inline static address(region: usize): usize {
    return load<u32>(region, steps.REGION_ADDRESS);
  }

  /** Makes room for `size` bytes, and returns their address. If the block has to move, its first `kept` go along. */
  @inline static reserve(region: usize, size: usize, kept: usize = 0): usize {
    return size < load<u32>(region, steps.REGION_SIZE) ? Region.address(region) : move(region, size, kept);
  }
}
