import fc from "fast-check";
import { expect, test } from "vitest";
import { PLAIN_HEADING, searchHeading } from "../../src/detect/heading.ts";
import { hasPlainHeading } from "../../src/detect/plain-heading.ts";
import { shapeOf } from "../../src/detect/shapes.ts";
import { withSpelledShapes } from "../../src/detect/spelled-shapes.ts";

const NAMES = ["id", "qty", "Unit price", "Sales report for March", "kg", "y", "no", "x ", "_1", "absent"];
const NUMBERS = ["1", "2.5", "-7", "1799", "2200", " 3 ", "1e3"];
const OTHERS = [
  "",
  " ",
  "1990",
  "2000",
  "NA",
  "1,5",
  "$5",
  "12x",
  "m/s",
  "key:",
  "a,",
  " b c",
  "#",
  "'a",
  "true",
  "2024-01-01",
];

const mostly = (usual, rare) =>
  fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...usual) }, { weight: 1, arbitrary: fc.constantFrom(...rare) });

function recordOf(cells) {
  return fc
    .tuple(fc.tuple(...cells), mostly([0], [-1, 1]), mostly([false], [false, false, true]))
    .map(([written, surplus, followsBlankLine]) => {
      const fields = [...written, "9"].slice(0, written.length + surplus);
      return { fields, shapes: fields.map(shapeOf), bare: fields, followsBlankLine, hasOpenQuote: false };
    });
}

/** Tables that are plain or only just not: the first column has numbers, and the others anything. */
const samples = fc.integer({ min: 2, max: 4 }).chain((width) => {
  const names = Array(width).fill(mostly(NAMES, [...OTHERS, ...NUMBERS]));
  const cells = [
    mostly(NUMBERS, [...OTHERS, ...NAMES]),
    ...Array(width - 1).fill(fc.constantFrom(...NAMES, ...NUMBERS, ...OTHERS)),
  ];
  return fc.tuple(recordOf(names), fc.array(recordOf(cells), { minLength: 1, maxLength: 6 }));
});

const settings = fc.record({
  delimiter: mostly([",", ";"], ["whitespace"]),
  header: mostly([undefined, true], [false]),
  skipRows: mostly([undefined], [0]),
  infer: fc.constantFrom("basic", "full"),
});

test("a heading that passes for plain is the one that the search finds", () => {
  let plain = 0;
  for (const [[top, rows], options] of fc.sample(fc.tuple(samples, settings), { numRuns: 5000, seed: 1 })) {
    const records = options.infer === "full" ? withSpelledShapes([top, ...rows]) : [top, ...rows];
    if (!hasPlainHeading(records, options)) continue;
    plain++;
    expect(searchHeading(records, options), JSON.stringify(records)).toEqual(PLAIN_HEADING);
  }
  expect(plain).toBeGreaterThan(500);
});
