// Which bucket of a distribution each value falls in. src/sinks/distribution.ts describes the keys.
import { KEY_BITS } from "../../src/base/summaries-abi";
import { VALUES } from "../memory";

/** Replaces 64-bit integers by doubles. */
export function wideToDoubles(count: i32, isSigned: bool, divisor: f64): void {
  for (let at = 0; at < count << 3; at += 8) {
    const value = isSigned ? f64(load<i64>(at, VALUES)) : f64(load<u64>(at, VALUES));
    store<f64>(at, divisor === 1 ? value : value / divisor, VALUES);
  }
}

/** Writes a 32-bit key at `out` for each value, which is a double or else a 32-bit integer. */
export function bucketKeys(count: i32, out: usize, shift: i32, areDoubles: bool): void {
  const mask = i32x4.splat((1 << KEY_BITS) - 1);
  const zero = f64x2.splat(0);
  for (let at = 0; at < count << 2; at += 16) {
    // Adding zero turns -0 into 0.
    const a = areDoubles
      ? f64x2.add(v128.load(at << 1, VALUES), zero)
      : f64x2.convert_low_i32x4_s(v128.load64_zero(at, VALUES));
    const b = areDoubles
      ? f64x2.add(v128.load(at << 1, VALUES + 16), zero)
      : f64x2.convert_low_i32x4_s(v128.load64_zero(at, VALUES + 8));
    const keys = v128.shuffle<u32>(i64x2.shr_u(a, shift), i64x2.shr_u(b, shift), 0, 2, 4, 6);
    v128.store(out + at, v128.and(keys, mask));
  }
}
