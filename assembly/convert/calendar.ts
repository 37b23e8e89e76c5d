// The lengths of the months, and the English names of months, weekdays and the zones of RFC 2822.
export const MONTH_DAYS = memory.data<u8>([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31, 0, 0, 0], 16);

// The kinds of name. A name's key is its first eight letters in upper case, which leaves these bits free.
export const MONTH_NAME = 0;
export const WEEKDAY_NAME = 0x20;
export const ZONE_NAME = 0x2000;
/** A zone other than CST, which after a date with the year first may be China's. */
export const CLEAR_ZONE_NAME = 0x2020;
const NINE_LETTERS = 0x200000;

const SPELLED =
  "january february march april may june july august september october november december sunday monday tuesday wednesday thursday friday saturday edt est cdt cst mdt mst pdt pst ";
/** Each name's key and number, at a place given by a hash that no two of them share. */
const NAMES = memory.data(256 * 16, 16);
const SPREAD: u64 = (u64(0x51e9cdad) << 32) | u64(0x7646e619);
const LETTERS = memory.data(16);

export class Names {
  /** How to make the key of a name: its kind, and in the top byte the shift that drops what follows it. */
  @inline static recipe(kind: u32, length: u32): u32 {
    return kind | (length > 8 ? NINE_LETTERS : (64 - length * 8) << 24);
  }

  @inline static key(at: usize, recipe: u32): u64 {
    return ((load<u64>(at) & ~((u64.MAX_VALUE / 255) << 5)) << (recipe >> 24)) | (recipe & 0xffffff);
  }

  @inline static entry(key: u64): usize {
    return NAMES + (usize((key * SPREAD) >> 56) << 4);
  }

  /** The month from 1, the weekday from 1 for Sunday, or the hours behind UTC; 0 for an unknown name. */
  @inline static number(at: usize, recipe: u32): u32 {
    const key = Names.key(at, recipe);
    const entry = Names.entry(key);
    return select<u32>(load<u32>(entry, 8), 0, load<u64>(entry) === key);
  }
}

function addName(kind: u32, length: u32, number: u32): void {
  const key = Names.key(LETTERS, Names.recipe(kind, length));
  store<u64>(Names.entry(key), key);
  store<u32>(Names.entry(key), number, 8);
}

// A name may be cut to three letters or four.
for (let at = 0, index = 0, length = 0; index < 27; at += 2) {
  const letter = load<u8>(changetype<usize>(SPELLED) + at);
  if (letter !== 32) store<u8>(length++, letter, LETTERS);
  if (letter === 32 || length === 3 || length === 4) {
    const number = index < 12 ? index + 1 : index < 19 ? index - 11 : (index - 10) >> 1;
    addName(index < 12 ? MONTH_NAME : index < 19 ? WEEKDAY_NAME : ZONE_NAME, length, number);
    if (index >= 19 && index !== 22) addName(CLEAR_ZONE_NAME, length, number);
  }
  if (letter === 32) {
    index++;
    length = 0;
  }
}
