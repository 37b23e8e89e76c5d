// Random tables with the keys and values that their rows were made of.
import { seeded } from "../../bench/random.js";
import { FAILED, STATS } from "./oracle.js";

const both = (value) => [String(value), value];
const signed = (random, size) => (random.word() & 1 ? -size : size);
const long = (random) => (BigInt(random.word()) << 32n) + BigInt(random.word());
const WORDS = ["a", "ab", "Zürich", "東京", "x".repeat(32), "x".repeat(33), `${"x".repeat(70)}y`, `${"x".repeat(70)}z`];

// Each makes a cell's text and its value. `share` is how much of the input has gone before.
export const KEYS = {
  text: { cell: (random) => both(`${random.pick(WORDS)}${random.pick(["", "1", "2"])}`) },
  gaps: { cell: (random) => random.pick([["", null], both("a"), ['"b,""c"', 'b,"c']]) },
  category: { type: "category", cell: (random) => random.pick([["", null], ...WORDS.map(both)]) },
  int8: { type: "int8", cell: (random) => random.pick([["", null], ["300", FAILED], both(random.between(-3, 3))]) },
  uint64: { type: "uint64", cell: (random) => both(2n ** 64n - BigInt(random.between(1, 5))) },
  bigint: { type: "bigint", cell: (random) => both(10n ** BigInt(random.between(15, 25))) },
  lateFloat: {
    cell: (random, share) => (share < 0.7 ? both(random.between(0, 3)) : random.pick([["1.0", 1], both(2.5)])),
  },
  lateText: { cell: (random, share) => both(share < 0.7 ? String(random.between(5, 9)) : random.pick(["7", "n"])) },
};
export const VALUES = {
  tenths: { cell: (random) => both(random.between(-999, 999) / 10) },
  skewed: { cell: (random) => both(Math.exp(random.fraction() ** 4 * 20)) },
  anySize: { cell: (random) => both(signed(random, (1 + random.fraction()) * 2 ** random.between(-1060, 1000))) },
  constant: { cell: () => both(-0.1) },
  integers: { cell: (random) => both(signed(random, BigInt(random.between(0, 3000)))) },
  int64: { cell: (random) => both(long(random) - 2n ** 63n) },
  uint64: { type: "uint64", cell: (random) => both(long(random)) },
  lateBigint: { cell: (random, share) => both(long(random) ** (share < 0.5 ? 0n : 2n)) },
  lateFloat: { cell: (random, share) => both(random.between(1, 99) + (share < 0.8 ? 0 : 0.1)) },
  float32: { type: "float32", cell: (random) => both(Math.fround(random.fraction())) },
  lateScale: {
    type: "decimal",
    scale: 2,
    cell(random, share) {
      const whole = random.between(1, 999);
      return share < 0.6 ? [`${whole}.5`, BigInt(whole * 100 + 50)] : [`-${whole}.25`, BigInt(-whole * 100 - 25)];
    },
  },
};

export function sample(keyKinds, valueKind, count, seed) {
  const random = seeded(seed);
  const by = keyKinds.map((_, at) => `k${at}`);
  const kinds = [...keyKinds.map((kind) => KEYS[kind]), VALUES[valueKind]];
  const cells = Array.from({ length: count }, (_, row) => {
    const made = kinds.map(({ cell }) => cell(random, row / count));
    if (random.between(0, 999) === 0)
      made[by.length] = random.pick([
        ["", null],
        ["oops", FAILED],
      ]);
    return made;
  });
  const types = Object.fromEntries([...by, "v"].map((name, at) => [name, kinds[at].type ?? "auto"]));
  return {
    header: `${[...by, "v", "rest"]}\n`,
    lines: cells.map((row) => `${row.map(([text]) => text)},${"-".repeat(60)}\n`),
    rows: cells.map((row) => ({ keys: row.slice(0, -1).map(([, key]) => key), value: row.at(-1)[1] })),
    spec: { by, stats: { v: STATS } },
    options: { types, delimiter: ",", header: true },
  };
}
