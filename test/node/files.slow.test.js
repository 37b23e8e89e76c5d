import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { lines } from "../../bench/random.js";
import { parseTable } from "../../dist/index.js";
import { planSplits, readTable, readTableStream } from "../../dist/node.js";
import { assertSameCells } from "../fuzz/harness.js";
import { saved } from "../support/files.js";
import { collect, outcomes } from "../support/helpers.js";

const ROWS = 60_000;
const PAD = "x".repeat(90);

function expectSameTable(actual, expected) {
  const traits = (table) =>
    table.columns.map(({ type, scale, dictionary, missingCount }) => ({ type, scale, dictionary, missingCount }));
  expect([actual.names, actual.rowCount, actual.errorCount]).toEqual([
    expected.names,
    expected.rowCount,
    expected.errorCount,
  ]);
  expect(traits(actual)).toEqual(traits(expected));
  expect(actual.problems).toEqual(expected.problems);
  for (const [at, column] of expected.columns.entries()) {
    assertSameCells(outcomes(actual.columns[at]), outcomes(column), () => expected.names[at]);
  }
}

const late = (row, early, then) => (row === ROWS - 9000 ? then : early);
const FILES = {
  "quoted line breaks that look like rows": [
    lines(
      ROWS,
      (random, row) =>
        `${row},"${random.pick(["", `\n1,"",2,k0\n`, "a\r\nb"])}${PAD}",${random.between(0, 129)},k${random.between(0, row >> 4)}`,
      { header: "n,s,small,key" },
    ),
    { types: { small: "int8", key: "category" }, maxProblems: Infinity },
  ],
  "types that widen late": [
    lines(ROWS, (_, row) => [late(row, row, 2 ** 40), late(row, "NA", 2.5), late(row, 7, 10n ** 30n), PAD].join(), {
      header: "a,b,c,d",
      end: "\r",
    }),
    { fill: 5 },
  ],
  "types that need a second reading": [
    lines(ROWS, (_, row) => [late(row, "+1", "x"), late(row, "-0", 0.5), late(row, 1.5, 0.125), PAD].join(), {
      header: "a,b,c,d",
      end: "\r\n",
    }),
    { types: { c: "decimal" } },
  ],
  "a log with late keys and damage": [
    lines(ROWS, (_, row) =>
      row === 5
        ? '{"n":5,"pad":"",'
        : JSON.stringify({ n: row, pad: PAD, ...late(row, {}, { 200: 1, o: { k: "v" } }) }),
    ),
    { types: { pad: "category", never: "int8" } },
  ],
};

describe.each(Object.entries(FILES))("a file that holds %s", (title, [content, options]) => {
  const path = saved(`${title}.txt`, content);
  const whole = parseTable(content, options);

  test.each([1, 2, 4])("reads as parseTable has it on %i threads", async (threads) => {
    expectSameTable(await readTable(path, { ...options, threads }), whole);
  });

  test("streams in the same batches on one thread and on three", async () => {
    const batches = async (threads) =>
      (await collect(readTableStream(path, { ...options, threads }))).map(
        ({ start, names, problems, notes, columns }) => ({
          ...{ start, names, problems, notes },
          columns: columns.map((column) => [column.type, column.start, column.dictionary?.length, column.get(0)]),
        }),
      );
    const alone = await batches(1);
    expect(alone.length).toBeGreaterThan(4);
    expect(await batches(3)).toEqual(alone);
  });

  test("reads the same through gzip", async () => {
    expectSameTable(await readTable(saved("packed.gz", gzipSync(content, { level: 1 })), options), whole);
  });

  test("splits into parts that add up to the whole", async () => {
    const splits = JSON.parse(JSON.stringify(await planSplits(path, 5, options)));
    const parts = await Promise.all(splits.map((split) => readTable(path, split)));
    for (const part of parts)
      expect(part.columns.map(({ type }) => type)).toEqual(whole.columns.map(({ type }) => type));
    for (const name of whole.names) {
      assertSameCells(
        parts.flatMap((part) => outcomes(part.column(name))),
        outcomes(whole.column(name)),
        () => name,
      );
    }
    const place = ({ line, offset }) => [line, offset];
    expect(parts.flatMap((part) => part.problems.map(place))).toEqual(whole.problems.map(place));
  });
});

describe("splits", () => {
  const text = '\ufeffReport\n\nn;s\n1,5;"é\n2;y"\n3;z\r\n4;"\n5;6\n"\n7\n8;""';
  test.each([
    ["utf8", {}],
    ["utf16le", {}],
    ["utf8", { maxRows: 3 }],
  ])("of every count add up to the whole, in %s with %j", async (encoding, options) => {
    const content = Buffer.from(text, encoding);
    const path = saved("small.csv", content);
    const whole = parseTable(content, options);
    for (let count = 1; count <= content.length + 2; count++) {
      const splits = await planSplits(path, count, options);
      const parts = await Promise.all(splits.map((split) => readTable(path, split)));
      expect(splits.length).toBe(count);
      expect(parts.flatMap((part) => part.toObjects())).toEqual(whole.toObjects());
      expect(parts.flatMap((part) => part.problems.map(({ line }) => line))).toEqual(
        whole.problems.map(({ line }) => line),
      );
    }
  });
});
