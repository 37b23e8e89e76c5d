// Between numerals and binary floats.
import { type Numeral, numeralOfParts } from "./numeral.js";

export type FloatType = "float32" | "float64";

const scratch = new DataView(new ArrayBuffer(8));

export function bitsOf(value: number, type: FloatType): bigint {
  if (type === "float64") {
    scratch.setFloat64(0, value);
    return scratch.getBigUint64(0);
  }
  scratch.setFloat32(0, value);
  return BigInt(scratch.getUint32(0));
}

export function fromBits(bits: bigint, type: FloatType): number {
  if (type === "float64") {
    scratch.setBigUint64(0, bits);
    return scratch.getFloat64(0);
  }
  scratch.setUint32(0, Number(bits));
  return scratch.getFloat32(0);
}

/** The neighbour of a non-negative float, `step` places up or down. */
export function stepFloat(magnitude: number, step: number, type: FloatType): number {
  return fromBits(bitsOf(magnitude, type) + BigInt(step), type);
}

/** Compares magnitudes exactly: positive when the numeral's is the larger. `magnitude` is finite and not zero. */
export function compareExactly(numeral: Numeral, magnitude: number): number {
  const bits = bitsOf(magnitude, "float64");
  const biased = bits >> 52n;
  const twos = (biased === 0n ? 1n : biased) - 1075n;
  const tens = BigInt(numeral.exponent);
  let float = BigInt.asUintN(52, bits) + (biased === 0n ? 0n : 1n << 52n);
  let exact = BigInt(numeral.digits);
  if (twos >= 0n) float <<= twos;
  else exact <<= -twos;
  if (tens >= 0n) exact *= 10n ** tens;
  else float *= 10n ** -tens;
  return exact === float ? 0 : exact > float ? 1 : -1;
}

/**
 * The nearest float32, from the nearest double. Rounding twice is wrong only when that lands exactly between two
 * float32 values.
 */
function narrow(numeral: Numeral, double: number): number {
  const nearest = Math.fround(double);
  if (nearest === double) return nearest;
  const below = nearest < double ? nearest : stepFloat(nearest, -1, "float32");
  const above = stepFloat(below, 1, "float32");
  if ((below + Math.min(above, 2 ** 128)) / 2 !== double) return nearest;
  const side = compareExactly(numeral, double);
  return side === 0 ? nearest : side > 0 ? above : below;
}

/** The nearest float, or an infinity when the numeral is too large. */
export function nearestFloat(numeral: Numeral, type: FloatType): number {
  const double = numeral.digits === "" ? 0 : Number(`${numeral.digits}e${numeral.exponent}`);
  const magnitude = type === "float32" ? narrow(numeral, double) : double;
  return numeral.negative ? -magnitude : magnitude;
}

/** The numeral of what `String`, `toPrecision` or `toExponential` printed for a finite number. */
export function numeralOfPrinted(text: string): Numeral {
  const [mantissa = "", power] = text.split("e");
  const [whole = "", fraction] = mantissa.replace("-", "").split(".");
  return numeralOfParts(text.startsWith("-"), whole, fraction, power);
}

/** The shortest text that reads back as the same float. */
export function floatText(value: number, type: FloatType): string {
  if (Object.is(value, -0)) return "-0";
  if (type === "float64" || !Number.isFinite(value)) return String(value);
  // Any text of up to six digits survives a normal float32, so shorter ones come out of the six-digit try.
  for (let digits = Math.abs(value) < 2 ** -126 ? 1 : 6; ; digits++) {
    const text = value.toPrecision(digits);
    const double = Number(text);
    if (Math.fround(double) !== value) continue;
    const mayBeMidpoint = BigInt.asUintN(28, bitsOf(double, "float64")) === 0n;
    if (!mayBeMidpoint || nearestFloat(numeralOfPrinted(text), type) === value) return String(double);
  }
}
