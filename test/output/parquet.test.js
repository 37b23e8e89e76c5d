// parquet-wasm, which is Arrow's reader in Rust, reads back what numlane wrote. test/e2e has other readers, and
// checks the statistics.
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { DataType } from "apache-arrow";
import { ParquetFile } from "parquet-wasm/node";
import { expect, test } from "vitest";
import { lines, seeded } from "../../bench/random.js";
import { convertFile } from "../../dist/node.js";
import { tableIn } from "../support/columnar.js";
import { folder, saved } from "../support/files.js";
import { csvOf, expectValues, shapedTable } from "../support/shaped-table.js";

const OUTPUT = join(folder, "out.parquet");

/** apache-arrow would round times to milliseconds. */
function valuesOf(vector) {
  if (DataType.isDecimal(vector.type)) return Array.from(vector, (value) => value?.toString());
  if (!DataType.isTimestamp(vector.type)) return [...vector];
  return vector.data.flatMap((data) =>
    Array.from({ length: data.length }, (_, row) => (data.getValid(row) ? data.values[row] : null)),
  );
}

async function expectReadBack(columns, paths, options) {
  await convertFile(paths, OUTPUT, options);
  const table = tableIn(OUTPUT);
  for (const column of columns) expectValues(column, valuesOf(table.getChild(column.name)));
}

async function rowsOfGroups() {
  const file = await ParquetFile.fromFile(new Blob([readFileSync(OUTPUT)]));
  return file
    .metadata()
    .rowGroups()
    .map((group) => group.numRows());
}

test.each([1, 7, 8, 9, 33, 129, 130, 2500])("every type in every shape reads back from %i rows", async (rows) => {
  const columns = shapedTable(rows, rows);
  const { text, options } = csvOf(columns);
  await expectReadBack(columns, saved("in.csv", text), options);
});

test("files of any length are joined into one row group, as if they were one file", async () => {
  const columns = shapedTable(1, 400);
  const cuts = [0, 1, 2, 5, 5, 37, 69, 70, 203, 400];
  const paths = cuts.slice(1).map((to, at) => saved(`part${at}.csv`, csvOf(columns, cuts[at], to).text));
  const { text, options } = csvOf(columns);
  await expectReadBack(columns, paths, options);
  const joined = readFileSync(OUTPUT);
  await convertFile(saved("in.csv", text), OUTPUT, options);
  expect(joined.equals(readFileSync(OUTPUT))).toBe(true);
});

test("a long batch is cut into row groups, between those of the small files around it", async () => {
  const random = seeded(2);
  const column = (type, choices) => {
    const values = Array.from({ length: 280_020 }, () => random.pick(choices));
    return { name: type, type, values, tokens: values.map((value) => String(value ?? "")) };
  };
  const columns = [column("string", ["a", "b", null]), column("category", ["c", "d", null])];
  const cuts = [0, 10, 280_010, 280_020];
  const paths = cuts.slice(1).map((to, at) => saved(`part${at}.csv`, csvOf(columns, cuts[at], to).text));
  await expectReadBack(columns, paths, csvOf(columns, 0, 0).options);
  expect(await rowsOfGroups()).toEqual([10, 140_000, 140_000, 10]);
});

test("codes of every width read back, and a category with more entries than a dictionary holds", async () => {
  const random = seeded(3);
  const column = (entries) => {
    const values = Array.from({ length: 70_000 }, (_, row) =>
      (row < entries ? row : random.between(0, entries - 1)).toString(36),
    );
    return { name: `of${entries}`, type: "category", values, tokens: values };
  };
  const columns = [...Array.from({ length: 16 }, (_, bits) => column(2 ** bits + 1)), column(65_535), column(65_536)];
  // Files so small are joined, whatever the size of a part.
  const paths = Array.from({ length: 10 }, (_, at) =>
    saved(`part${at}.csv`, csvOf(columns, 7000 * at, 7000 * (at + 1)).text),
  );
  await expectReadBack(columns, paths, csvOf(columns, 0, 0).options);
  expect(await rowsOfGroups()).toEqual([70_000]);
});

test("differences of every width read back", async () => {
  const random = seeded(4);
  const columns = [32, 64].map((width) => {
    let value = 0n;
    const values = Array.from({ length: 128 * 2 * width }, (_, row) => {
      const step = BigInt.asUintN((row >> 8) + 1, (BigInt(random.word()) << 32n) | BigInt(random.word()));
      value = BigInt.asIntN(width, value + step);
      return value;
    });
    const all = width === 32 ? [...values, ...values.map((each) => ~each)] : values;
    return { name: `int${width}`, type: `int${width}`, values: all, tokens: all };
  });
  const { text, options } = csvOf(columns);
  await expectReadBack(columns, saved("in.csv", text), options);
  // Plain, they would take 12 bytes a row.
  expect(statSync(OUTPUT).size).toBeLessThan(7 * columns[0].values.length);
});

test("text that repeats at any distance and length reads back", async () => {
  const random = seeded(5);
  const noise = (length) => Array.from({ length }, () => random.between(0, 35).toString(36)).join("");
  const lengths = [1, 3, 4, 11, 12, 59, 60, 61, 64, 65, 67, 68, 256, 257, 2040, 2048, 65_530, 65_536, 70_000];
  const values = lengths.flatMap((length) => [noise(length), noise(length).repeat(2), `${"z".repeat(length)}.`]);
  const columns = [{ name: "text", type: "string", values, tokens: values }];
  const { text, options } = csvOf(columns);
  await expectReadBack(columns, saved("in.csv", text), options);
});

test("a column of few values takes little more than its codes", async () => {
  const cities = ["Ouagadougou", "Antananarivo", "Tegucigalpa", "Ulaanbaatar"];
  const text = lines(20_000, ({ pick }) => `${pick(cities)},${pick([0.1, 0.2, 0.3, 0.7])}`, { header: "city,share" });
  await convertFile(saved("in.csv", text), OUTPUT);
  expect(statSync(OUTPUT).size).toBeLessThan((20_000 * (2 + 2)) / 8 + 1500);
});

test("4,200 columns of three rows read back", async () => {
  const columns = Array.from({ length: 4200 }, (_, at) => {
    const values = [at, -at, at * at].map(BigInt);
    return { name: `c${at}`, type: "int32", values, tokens: values };
  });
  await expectReadBack(columns, saved("in.csv", csvOf(columns).text));
});

test("seconds become milliseconds, and are refused only where a value does not fit", async () => {
  const options = { header: true, types: "timestamp", epoch: "s", unit: "s", fill: 2n ** 62n };
  const values = [9_223_372_036_854_775_000n, null, -1000n];
  const column = { name: "t", type: "timestamp", values };
  await expectReadBack([column], saved("in.csv", "t\n9223372036854775\nx\n-1\n"), options);
  const refused = convertFile(saved("in.csv", "t\n9223372036854776\n"), OUTPUT, options);
  await expect(refused).rejects.toThrow('a time in "t" is too large');
});

test("a table without columns is refused, and leaves no file", async () => {
  const output = join(folder, "nothing.parquet");
  await expect(convertFile(saved("in.csv", ""), output)).rejects.toThrow("the table has no columns");
  expect(existsSync(output)).toBe(false);
});
