import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, tryParse } from "../../dist/index.js";

const CONVENTIONS = [
  {},
  { locale: "de" },
  { locale: "fr" },
  { locale: "en-IN" },
  { decimal: "," },
  { group: "," },
  { group: "_" },
  { decimal: "'", group: "’" },
  { missing: [-1, "0", "1,000"], group: "," },
];
const SYNTAXES = ["lenient", "strict", "literal", "accounting"];
const PARTS = [
  ..."0011259..,,-+$()e _'’\u202faFLz@`",
  "00",
  "12",
  "000",
  "123",
  ",000",
  ".500",
  "2147483648",
  "e-3",
  "NA",
];
const tokens = fc
  .sample(
    fc.array(fc.constantFrom(...PARTS), { maxLength: 5 }).map((parts) => parts.join("")),
    { seed: 1, numRuns: 1500 },
  )
  .concat(
    ["0.5", "1.5", "2.5", "0.25", "0.35", "127.5", "128.5", "1,234.565"].flatMap((size) => [
      size,
      `-${size}`,
      `($${size})`,
    ]),
  );

function differences(type, options) {
  const column = parse(tokens, type, options);
  return tokens.filter((token, row) => !Object.is(tryParse(token, type, options), column.get(row)));
}

test.each(SYNTAXES)("single tokens read as a column's do, with the %s syntax", (syntax) => {
  for (const convention of CONVENTIONS) {
    for (const type of ["int32", "uint8", "uint64", "float32", "float64"]) {
      expect(differences(type, { ...convention, syntax }), `${type} ${JSON.stringify(convention)}`).toEqual([]);
    }
  }
});

test.each([2, 8, 16, 36])("single tokens read as a column's do, in radix %i", (radix) => {
  for (const syntax of ["lenient", "strict"]) {
    for (const type of ["int32", "uint32", "bigint"]) expect(differences(type, { radix, syntax })).toEqual([]);
  }
});

test.each(["exact", "trunc", "floor", "ceil", "halfExpand", "halfEven"])(
  "single tokens round as a column's do, in the mode %s",
  (round) => {
    for (const type of ["int8", "uint32", "int64"]) expect(differences(type, { round })).toEqual([]);
    for (const scale of [0, 1, 2, 12, 17]) {
      for (const syntax of SYNTAXES) expect(differences("decimal", { round, scale, syntax })).toEqual([]);
    }
  },
);
