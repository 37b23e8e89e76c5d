import { expect, test } from "vitest";
import { seeded } from "../../bench/random.js";
import { format, parse, tryParse } from "../../src/index.ts";
import { assertSameCells } from "../fuzz/harness.js";
import { digitRun } from "../fuzz/mutate.js";

const random = seeded(3);

/** The exact digits of odd × 2^power, and the same just below and above it. */
function around(odd, power) {
  const [digits, exponent] = power >= 0 ? [odd << BigInt(power), 0] : [odd * 5n ** BigInt(-power), power];
  return [`${digits * 1000n - 1n}e${exponent - 3}`, `${digits}e${exponent}`, `${digits * 1000n + 1n}e${exponent - 3}`];
}

function check(tokens, type, expected) {
  const finite = expected.map((value) => (Number.isFinite(value) ? value : null));
  assertSameCells(parse(tokens, type).toArray(), finite, (index) => tokens[index]);
  assertSameCells(
    tokens.map((token) => tryParse(token, type)),
    finite,
    (index) => tokens[index],
  );
}

const checkAgainstNumber = (tokens) => check(tokens, "float64", tokens.map(Number));

test("float64 equals Number at rounding midpoints", () => {
  for (const [low, high] of [
    [-8, 10],
    [-1075, 970],
  ]) {
    const odd = () => BigInt(random.between(2 ** 52, 2 ** 53 - 1)) * 2n + 1n;
    checkAgainstNumber(Array.from({ length: 4000 }, () => around(odd(), random.between(low, high))).flat());
  }
});

test("float64 equals Number just off midpoints, with 17 to 19 digits", () => {
  const tokens = Array.from({ length: 30000 }, () => {
    const [digits, exponent] = around(
      BigInt(random.between(2 ** 52, 2 ** 53 - 1)) * 2n + 1n,
      random.between(-250, 150),
    )[1].split("e");
    const kept = Math.min(random.between(17, 19), digits.length);
    return `${BigInt(digits.slice(0, kept)) + BigInt(random.between(0, 1))}e${Number(exponent) + digits.length - kept}`;
  });
  checkAgainstNumber(tokens);
});

test("float64 equals Number among subnormals and at both ends", () => {
  const subnormals = Array.from({ length: 2000 }, () => around(BigInt(random.digits(1, 15)) * 2n + 1n, -1075));
  const short = Array.from(
    { length: 20000 },
    () => `${random.digits(1, 15)}e${random.pick([-340, 280]) + random.between(0, 30)}`,
  );
  checkAgainstNumber([
    ...subnormals.flat(),
    ...short,
    ...around(1n, -1075),
    ...around(2n ** 53n - 1n, -1075),
    ...around(2n ** 54n - 1n, 970),
  ]);
});

test("float64 equals Number for every count of digits", () => {
  for (let digits = 1; digits <= 26; digits++) {
    checkAgainstNumber(
      Array.from({ length: 2000 }, () =>
        `-${digitRun(random, digits)}`.replace(new RegExp(`(?<=^.{${random.between(1, digits + 1)}})`), "."),
      ),
    );
  }
});

test("float32 rounds once: below, at and above each midpoint", () => {
  const [tokens, expected] = [[], []];
  for (let turn = 0; turn < 9000; turn++) {
    const power = random.pick([-149, random.between(-149, 104), random.between(-12, 30)]);
    const below = turn === 0 ? 0 : random.between(power === -149 ? 0 : 2 ** 23, 2 ** 24 - 1);
    if (below === 0 && power !== -149) continue;
    tokens.push(...around(BigInt(below) * 2n + 1n, power - 1));
    expected.push(...[below, below + (below % 2), below + 1].map((count) => Math.fround(count * 2 ** power)));
  }
  check([...tokens, ...around(2n ** 25n - 1n, 103)], "float32", [
    ...expected,
    (2 ** 24 - 1) * 2 ** 104,
    Infinity,
    Infinity,
  ]);
});

const STRIDE = Number(process.env.FLOAT32_STRIDE ?? 40009);

test(`every ${STRIDE}th float32 survives print and parse`, { timeout: 3_600_000 }, () => {
  for (let first = 0; first < 2 ** 32; first += STRIDE * 65536) {
    const length = Math.min(65536, Math.ceil((2 ** 32 - first) / STRIDE));
    const values = [...new Float32Array(Uint32Array.from({ length }, (_, index) => first + index * STRIDE).buffer)];
    const column = parse(
      values.map((value) => value.toPrecision(9)),
      "float32",
    );
    assertSameCells(column.toArray(), values, () => "nine digits");
    assertSameCells(parse(format(column), "float32").toArray(), values, () => "shortest digits");
  }
  expect(String(Buffer.from(format(parse("0.1\n16777216\n1e-45", "float32"))))).toBe("0.1\n16777216\n1e-45\n");
});
