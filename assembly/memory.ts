import * as abi from "../src/base/abi";

/** Where the fixed regions start. */
export const BASE: usize = abi.UNPACKING + abi.UNPACKING_BYTES;

export const RULES: usize = BASE + abi.RULES;
export const FAILED: usize = BASE + abi.FAILED;
export const MISSING: usize = BASE + abi.MISSING;
export const DEFERRED: usize = BASE + abi.DEFERRED;
export const POSITIONS: usize = BASE + abi.POSITIONS;
export const BEFORES: usize = BASE + abi.BEFORES;
export const ENDS: usize = BASE + abi.ENDS;
export const ROW_FIRSTS: usize = BASE + abi.ROW_FIRSTS;
export const ROW_WIDTHS: usize = BASE + abi.ROW_WIDTHS;
export const VALUES: usize = BASE + abi.VALUES;

export class Result {
  @inline static get(word: i32): u32 {
    return load<u32>(word << 2, BASE + abi.RESULT);
  }

  @inline static set(word: i32, value: usize): void {
    store<u32>(word << 2, value, BASE + abi.RESULT);
  }
}

export class Rules {
  @inline static get(offset: i32): u32 {
    return load<u32>(offset, RULES);
  }

  @inline static has(flag: i32): bool {
    return (load<i32>(RULES + abi.RULE_FLAGS) & flag) !== 0;
  }
}
