// Timestamps in ISO 8601, and durations in seconds.
import { Ascii, DOT, MINUS, PLUS, ZERO } from "../ascii";
import { VALUES } from "../memory";
import { EIGHT_DIGITS, Put, putDecimal } from "./put";

const DAY_SECONDS: i64 = 86400;
/** The calendar repeats every 400 years. */
const CYCLE_DAYS: i64 = 146097;
/** From 1 March of the year 0 to 1970. A year that starts in March has its leap day last. */
const EPOCH_DAYS: i64 = 719468;

/** "-00-00T" and "00:00:00", to which digits are added. */
const MONTH_AND_DAY: u64 = 0x5430302d30302d;
const CLOCK: u64 = 0x30303a30303a3030;
const UPPER_Z: u32 = 90;
const LOWER_S: u32 = 115;

/** The text of the last date, as neighbouring rows tend to share it. */
const DATE = memory.data(32, 16);

function floorDivide(value: i64, divisor: i64): i64 {
  const quotient = value / divisor;
  return quotient - i64(quotient * divisor > value);
}

function putYear(out: usize, year: i64): usize {
  if (u64(year) < 10000) return Put.padded(out, year, 4);
  const digits = Put.byte(out, year < 0 ? MINUS : PLUS);
  return abs(year) < 1000000 ? Put.padded(digits, abs(year), 6) : Put.unsigned(digits, abs(year));
}

/** The date and its "T", for days since 1970. */
function putDate(out: usize, days: i64): usize {
  const cycles = inline.always(floorDivide(days + EPOCH_DAYS, CYCLE_DAYS));
  const inCycle = u32(days + EPOCH_DAYS - cycles * CYCLE_DAYS);
  const years = (inCycle - inCycle / 1460 + inCycle / 36524 - inCycle / 146096) / 365;
  const inYear = inCycle - (years * 365 + years / 4 - years / 100);
  // From March on, each five months have 153 days.
  const months = (inYear * 5 + 2) / 153;
  const day = inYear - (months * 153 + 2) / 5 + 1;
  const month = months < 10 ? months + 3 : months - 9;
  const end = putYear(out, cycles * 400 + i64(years) + i64(month < 3));
  store<u64>(end, Put.digitsOf(month * 100000 + day * 100) | MONTH_AND_DAY);
  return end + 7;
}

export function writeTimestamps(rows: i32, slices: usize, start: usize, scale: i32, style: i32): usize {
  let perSecond: i64 = 1;
  for (let digits = 0; digits < scale; digits++) perSecond *= 10;
  let knownDays = i64.MIN_VALUE;
  let dateLength = 0;
  let out = start;
  for (let row = 0; row < rows; row++) {
    const value = load<i64>(row << 3, VALUES);
    let seconds = value / perSecond;
    let fraction = value - seconds * perSecond;
    if (fraction < 0) {
      seconds--;
      fraction += perSecond;
    }
    const days = inline.always(floorDivide(seconds, DAY_SECONDS));
    if (days !== knownDays) dateLength = putDate(DATE, days) - DATE;
    knownDays = days;
    let end = Put.text(Put.jsonQuote(out, style), DATE, dateLength);
    const inDay = u32(seconds - days * DAY_SECONDS);
    // As digits, this is hh0mm0ss.
    const clock = inDay + (inDay / 60) * (1000 - 60) + (inDay / 3600) * (1000000 - 60000);
    store<u64>(end, Put.digitsOf(clock) | CLOCK);
    end += 8;
    if (scale > 0) {
      end = Put.byte(end, DOT);
      const first = scale > 8 ? u32(fraction) / u32(EIGHT_DIGITS) : 0;
      if (scale > 8) end = Put.byte(end, ZERO + first);
      end = Put.padded(end, u64(fraction) - u64(first) * EIGHT_DIGITS, min(scale, 8));
    }
    end = Put.jsonQuote(Put.byte(end, UPPER_Z), style);
    Put.slice(slices, row, out, end);
    out = end;
  }
  return out;
}

export function writeDurations(rows: i32, slices: usize, start: usize, scale: i32, style: i32): usize {
  let out = start;
  for (let row = 0; row < rows; row++) {
    let end = putDecimal(Put.jsonQuote(out, style), load<i64>(row << 3, VALUES), scale);
    if (scale > 0) {
      while (Ascii.at(end - 1) === ZERO) end--;
      if (Ascii.at(end - 1) === DOT) end--;
    }
    end = Put.jsonQuote(Put.byte(end, LOWER_S), style);
    Put.slice(slices, row, out, end);
    out = end;
  }
  return out;
}
