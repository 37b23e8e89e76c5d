// The Gregorian calendar, and the English names of its months.
const MONTH_NAMES = "janfebmaraprmayjunjulaugsepoctnovdec";
/** Each month's name and number, at a place given by a hash that the twelve do not share. */
const MONTHS = memory.data(32 * 4, 4);
export const MONTH_DAYS = memory.data<u8>([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31, 0, 0, 0], 16);

export class Calendar {
  @inline static place(name: u32): usize {
    return ((((name >> 8) & 0xff) + (name >> 16)) & 31) << 2;
  }

  /** 0 for an unknown name. */
  @inline static month(at: usize): u32 {
    const name = (load<u32>(at) & 0xffffff) | 0x202020;
    const known = load<u32>(Calendar.place(name), MONTHS);
    return (known & 0xffffff) === name ? known >> 24 : 0;
  }

  @inline static exists(year: u32, month: u32, day: u32): bool {
    if (month - 1 > 11) return false;
    if (day - 1 < u32(load<u8>(month, MONTH_DAYS))) return true;
    return month === 2 && day === 29 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  }

  /** Years are counted from March, which puts the leap day last, and from -400, which keeps them positive. */
  @inline static daysSinceEpoch(year: u32, month: u32, day: u32): i32 {
    const early = u32(month <= 2);
    const years = year + 400 - early;
    const dayOfYear = (153 * (month + 12 * early - 3) + 2) / 5 + day - 1;
    return i32(years * 365 + years / 4 - years / 100 + years / 400 + dayOfYear) - 865565;
  }
}

for (let month = 0; month < 12; month++) {
  let name: u32 = 0;
  for (let at = 0; at < 3; at++)
    name |= u32(load<u16>(changetype<usize>(MONTH_NAMES) + (month * 3 + at) * 2)) << (at * 8);
  store<u32>(Calendar.place(name), name | ((month + 1) << 24), MONTHS);
}
