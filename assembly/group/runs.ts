// Some rows of a column, and the keys that such runs make.
import * as abi from "../../src/base/groups-abi";
import { Simd } from "../simd";

export class Run {
  /** Whether a row's bit is set in one of the run's bitmaps. */
  @inline static has(run: usize, bitmap: i32, row: i32): bool {
    const bits = load<u32>(run + bitmap);
    return bits !== 0 && ((load<u8>(bits + (row >> 3)) >> u8(row & 7)) & 1) !== 0;
  }
}

/** Makes each value 64 bits wide. It goes backwards, so as not to write over what it has yet to read. */
export function widenRun(values: usize, rows: i32, bytes: i32, isSigned: bool, isFloat: bool): void {
  const spare = i64(64 - bytes * 8);
  for (let row = rows - 1; row >= 0; row--) {
    const from = values + row * bytes;
    const top = i64(load<u32>(from)) << spare;
    if (isFloat) store<f64>(values + (row << 3), f64(load<f32>(from)));
    else store<i64>(values + (row << 3), isSigned ? top >> spare : top >>> spare);
  }
}

class Key {
  /** Returns the end of what it wrote. */
  @inline static putNumber(run: usize, row: i32, out: usize): usize {
    let value = load<i64>(load<u32>(run, abi.RUN_VALUES) + (row << 3));
    const step = load<i64>(run, abi.RUN_STEP);
    if (load<i32>(run, abi.RUN_KIND) === abi.KIND_FLOAT) {
      // All NaNs are one key, and so are 0 and -0.
      const double = reinterpret<f64>(value);
      value = double === 0 ? 0 : double <= Infinity ? value : 0x7ff8000000000000;
    } else if (step !== 0) {
      const rest = value % step;
      const start = value - rest - (rest < 0 ? step : 0);
      if (start > value) {
        store<u8>(out, abi.KEY_FAILED);
        return out + 1;
      }
      value = start;
    }
    store<u8>(out, abi.KEY_NUMBER);
    store<i64>(out, value, 1);
    return out + 9;
  }
}

/** Writes each row's key, with a spare byte between two. `bounds` gets their spans: one more address than rows. */
export function writeKeys(runs: usize, runCount: i32, rows: i32, start: usize, bounds: usize): void {
  const runsEnd = runs + runCount * abi.RUN_BYTES;
  let out = start;
  store<u32>(bounds, out++);
  for (let row = 0; row < rows; row++) {
    for (let run = runs; run < runsEnd; run += abi.RUN_BYTES) {
      if (Run.has(run, abi.RUN_FAILED, row)) store<u8>(out++, abi.KEY_FAILED);
      else if (Run.has(run, abi.RUN_MISSING, row)) store<u8>(out++, abi.KEY_MISSING);
      else if (load<i32>(run, abi.RUN_KIND) !== abi.KIND_TEXT) out = Key.putNumber(run, row, out);
      else {
        const offsets = load<u32>(run, abi.RUN_VALUES) + (row << 2);
        const length = load<i32>(offsets, 4) - load<i32>(offsets);
        Simd.copy(out, load<u32>(run, abi.RUN_TEXT) + load<u32>(offsets), length);
        out += length;
        if (run + abi.RUN_BYTES < runsEnd) store<u8>(out++, abi.KEY_TEXT_END);
      }
    }
    store<u32>(bounds + (row << 2), out++, 4);
  }
}
