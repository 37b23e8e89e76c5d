// Known tables with every type in every shape of data that makes a Parquet writer choose another encoding.
import { expect } from "vitest";
import { seeded } from "../../bench/random.js";

const bitsOf = (random) => [0, 1, 2, 3].reduce((high) => (high << 32n) | BigInt(random.word()), 0n);

/** `step` counts up to the highest value and on from the lowest, so that some differences overflow. */
function whole(low, high, token = String) {
  const size = high - low + 1n;
  return {
    any: (random) => (random.between(0, 99) > 0 ? low + (bitsOf(random) % size) : random.pick([low, high, 0n])),
    step: (row) => low + ((size * 1000n - 500n + BigInt(3 * row + (row % 3))) % size),
    token,
  };
}

const signed = (bits, token) => whole(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n, token);
const unsigned = (bits) => whole(0n, 2n ** bits - 1n);
const hundredths = (units) => `${units}e-2`;
const LARGEST_DECIMAL = 10n ** 38n - 1n;

function float(Floats) {
  const special = [Number.NaN, 0, -0, Infinity, -Infinity];
  return {
    any: (random) =>
      random.between(0, 19) > 0
        ? new Floats(Uint32Array.of(random.word(), random.word()).buffer)[0]
        : random.pick(special),
    step: (row) => row / 4,
    token: (value) => (Object.is(value, -0) ? "-0" : String(value)),
  };
}

/** The long ones are cut in statistics: inside a character, or after one whose last byte cannot grow. */
const STEMS = ["a", "é", "Z\u007f", "!".repeat(70), `~${"😀".repeat(20)}`, `😀${"\u007f¿".repeat(30)}`];
const TEXT = {
  any: (random) => random.pick(STEMS) + random.word().toString(36),
  step: (row) => `${"k".repeat(row % 70)}.${row}`,
  token: String,
};

/** Each type's values are what it stores: a decimal's are hundredths, and a time's are microseconds. */
const TYPES = {
  ...Object.fromEntries(
    [8n, 16n, 32n, 64n].flatMap((bits) => [
      [`int${bits}`, signed(bits)],
      [`uint${bits}`, unsigned(bits)],
    ]),
  ),
  bigint: whole(-LARGEST_DECIMAL, LARGEST_DECIMAL),
  float32: float(Float32Array),
  float64: float(Float64Array),
  decimal: signed(64n, hundredths),
  bigdecimal: whole(-LARGEST_DECIMAL, LARGEST_DECIMAL, hundredths),
  bool: { any: (random) => random.pick([true, false]), step: () => true, token: String },
  timestamp: signed(52n),
  duration: signed(52n, (count) => `${count}us`),
  string: TEXT,
  category: TEXT,
};

const TYPE_OPTIONS = {
  decimal: { scale: 2 },
  bigdecimal: { scale: 2 },
  timestamp: { unit: "us", epoch: "us" },
  duration: { unit: "us" },
};

/** Each gives a function from a row to its value. */
const SHAPES = {
  scattered: (type, random) => () => (random.between(0, 9) === 0 ? null : type.any(random)),
  few(type, random) {
    const pool = Array.from({ length: random.pick([1, 2, 5, 40, 300]) }, () => type.any(random));
    return () => random.pick(pool);
  },
  runs(type, random) {
    let [value, left] = [null, 0];
    return () => {
      if (left-- === 0) [value, left] = [random.pick([null, type.any(random)]), random.pick([0, 6, 7, 8, 70, 400])];
      return value;
    };
  },
  rising: (type) => type.step,
  // A float column that ends at zero, from below, has a bound of each sign.
  falling: (type) => (row) => (typeof type.step(0) === "number" ? -type.step(row) : type.step(row % 2 === 0 ? 0 : row)),
  empty: () => () => null,
};

/** Columns with a `name`, a `type`, their `values` and the `tokens` of those. */
export function shapedTable(seed, rows, types = Object.keys(TYPES)) {
  const random = seeded(seed);
  return types.flatMap((type) =>
    Object.entries(SHAPES).map(([shape, create]) => {
      const valueAt = create(TYPES[type], random);
      const values = Array.from({ length: rows }, (_, row) => valueAt(row));
      const tokens = values.map((value) => (value === null ? "" : TYPES[type].token(value)));
      return { name: `${type}_${shape}`, type, values, tokens };
    }),
  );
}

/** The text of the rows from `from` up to `to`, and the options that read it. */
export function csvOf(columns, from = 0, to = columns[0].tokens.length) {
  const lines = Array.from({ length: to - from }, (_, row) => columns.map(({ tokens }) => tokens[from + row]));
  const types = Object.fromEntries(columns.map(({ name, type }) => [name, { type, ...TYPE_OPTIONS[type] }]));
  const text = `${[columns.map(({ name }) => name), ...lines].join("\n")}\n`;
  return { text, options: { format: "csv", delimiter: ",", header: true, types } };
}

/** Text is ordered by its bytes in UTF-8. */
export const byValue = (a, b) =>
  typeof a === "string" ? Buffer.compare(Buffer.from(a), Buffer.from(b)) : Number(a > b) - Number(a < b);

/** Holds what a reader gave, as values or as their text, against a column. */
export function expectValues({ name, type, values }, read) {
  const cast = {
    float32: Math.fround,
    float64: Number,
    bool: (value) => String(value) === "true",
    string: String,
    category: String,
  };
  const plain = (value) => (value === null || value === undefined ? null : (cast[type] ?? BigInt)(value));
  const wrong = values.findIndex((value, row) => !Object.is(plain(read[row]), value));
  expect
    .soft([name, read.length, wrong, read[wrong]], String(values[wrong]))
    .toEqual([name, values.length, -1, undefined]);
}
