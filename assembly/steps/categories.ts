import { DICTIONARY_HEAP, DICTIONARY_OFFSETS } from "../../src/base/abi";
import { IS_LOOKED_UP } from "../../src/base/stats-abi";
import { NEXT_STEP, STRINGS } from "../../src/base/steps-abi";
import { Dictionary } from "../dictionary";
import { VALUES } from "../memory";
import { Simd } from "../simd";
import { Region, Register, Window } from "./machine";

/** Turns the codes of a category into packed strings in `region`, as a string column has them. */
export function spellOutCodes(dictionary: usize, region: usize): i32 {
  if (Window.has(IS_LOOKED_UP)) return NEXT_STEP;
  const offsets = Dictionary.field(dictionary, DICTIONARY_OFFSETS);
  const heap = Dictionary.field(dictionary, DICTIONARY_HEAP);
  const rows = Window.rows;
  let used: usize = 0;
  for (let row = 0; row < rows; row++) {
    if (!Window.isGap(row)) {
      const entry = offsets + (load<u32>(row << 2, VALUES) << 2);
      const length = load<u32>(entry, 4) - load<u32>(entry);
      Simd.copy(Region.reserve(region, used + length, used) + used, heap + load<u32>(entry), length);
      used += length;
    }
    store<u32>(row << 2, used, VALUES);
  }
  Register.set(STRINGS, Region.reserve(region, used));
  return NEXT_STEP;
}
