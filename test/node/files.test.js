// Workers start from the bundle, so these tests run on it.
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { lines } from "../../bench/random.js";
import { parseTable } from "../../dist/index.js";
import { planSplits, readTable, readTableStream } from "../../dist/node.js";
import { assertSameCells } from "../fuzz/harness.js";
import { folder, node, ROOT, saved } from "../support/files.js";
import { collect, joinedOutcomes, outcomes } from "../support/helpers.js";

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

describe.each(Object.entries(FILES))("%s", (title, [content, options]) => {
  const path = saved(`${title}.txt`, content);
  const whole = parseTable(content, options);

  test.each([1, 2, 4])("read the same on %i threads", async (threads) => {
    expectSameTable(await readTable(path, { ...options, threads }), whole);
  });

  test("stream in the same batches on any", async () => {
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

  test("read the same through gzip", async () => {
    expectSameTable(await readTable(saved("packed.gz", gzipSync(content, { level: 1 })), options), whole);
  });

  test("split into parts that are the whole", async () => {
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
  ])("of every count are the whole, in %s with %j", async (encoding, options) => {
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

  test("need a file that can be read from the middle, and that has not shrunk", async () => {
    await expect(planSplits(saved("a.gz", gzipSync("a\n1")), 2)).rejects.toThrow(/gzip/);
    const [, split] = await planSplits(saved("a.csv", "a\n1\n2\n3\n"), 2);
    await expect(readTable(saved("a.csv", "a\n1\n"), split)).rejects.toThrow(/plan the splits again/);
  });

  test("reach past 4 GB", async () => {
    const path = saved("sparse.csv", "a,b\n");
    const start = 5 * 2 ** 30;
    truncateSync(path, start);
    writeFileSync(path, "1,2\n3,x\n", { flag: "a" });
    const stated = { delimiter: ",", header: true, skipRows: 0, decimal: ".", types: "int8" };
    const table = await readTable(path, { ...stated, range: { start, end: start + 8, line: 7 } });
    expect([table.rowCount, table.problems[0].offset, table.problems[0].line]).toEqual([2, start + 6, 8]);
  });
});

describe("reading", () => {
  const content = lines(ROWS, (_, row) => `${row},${PAD}`, { header: "n,s" });
  const path = saved("plain.csv", content);

  test("takes a URL, an empty file, another encoding and maxRows", async () => {
    expect((await readTable(pathToFileURL(path), { maxRows: 20_000 })).rowCount).toBe(20_000);
    expect(await readTable(saved("empty.csv", ""))).toMatchObject({ rowCount: 0, names: [] });
    const legacy = readTableStream(saved("old.csv", Buffer.from("s,n\ncafé,1", "latin1")), { encoding: "latin1" });
    expect(joinedOutcomes(await collect(legacy))).toEqual({ s: ["café"], n: [1] });
  });

  test("reports progress up to the whole size", async () => {
    const reports = [];
    await readTable(path, { onProgress: (progress) => reports.push(progress) });
    expect(reports.length).toBeGreaterThan(2);
    expect(reports.at(-1)).toEqual({ bytesRead: content.length, totalBytes: content.length, rows: ROWS });
  });

  test("rejects with the cause", async () => {
    await expect(readTable(join(folder, "absent.csv"))).rejects.toMatchObject({ code: "ENOENT" });
    await expect(readTable(folder)).rejects.toThrow(/directory/);
    await expect(readTable(saved("cut.gz", gzipSync(content).subarray(0, -20)))).rejects.toThrow(/gzip.*cut off/);
    await expect(readTable(path, { threads: 0 })).rejects.toThrow(/threads/);
  });

  test.each([1, 3])("throws the first failure at its line, on %i threads", async (threads) => {
    const reading = readTable(path, { threads, types: { n: "int16" }, onError: "throw" });
    await expect(reading).rejects.toMatchObject({ code: "overflow", line: 32770 });
  });

  test("stops on an abort, and works afterwards", async () => {
    const controller = new AbortController();
    const reading = readTable(path, { threads: 2, signal: controller.signal, onProgress: () => controller.abort() });
    await expect(reading).rejects.toMatchObject({ name: "AbortError" });
    expect((await readTable(path, { threads: 2 })).rowCount).toBe(ROWS);
  });

  const script = (dist, body) => [
    "--input-type=module",
    "-e",
    `import * as files from "${pathToFileURL(join(dist, "node.js"))}"; ${body}`,
  ];

  test("a stream that is abandoned does not keep the process alive", () => {
    const body =
      'const stream = files.readTableStream("plain.csv", { threads: 3 }); await stream.next(); await stream.next();';
    expect(node(script(join(ROOT, "dist"), body))).toMatchObject({ status: 0, stderr: "" });
  });

  const readWithWorker = (start) => {
    const body = `const threads = process.getBuiltinModule("node:worker_threads");
      threads.Worker = class extends threads.Worker { constructor(source, options) { ${start} } };
      console.log((await files.readTable("plain.csv", { threads: 2 })).rowCount);`;
    return node(script(join(ROOT, "dist"), body));
  };

  test("a worker that works gives no warning", () => {
    expect(readWithWorker("super(source, options)")).toMatchObject({ stdout: `${ROWS}\n`, stderr: "" });
  });

  test.each([
    ['throw new Error("not allowed")', "not allowed"],
    ["super(\"throw new Error('no memory')\", options)", "no memory"],
    ['super("process.exit(3)", options)', "code 3"],
    ['super(source, options); this.postMessage = () => { throw new Error("cannot clone") }', "cannot clone"],
  ])("a worker that does %s leaves its parts to the calling thread, with a warning", (start, cause) => {
    const { stdout, stderr } = readWithWorker(start);
    expect(stdout).toBe(`${ROWS}\n`);
    expect(stderr).toMatch(new RegExp(`worker thread failed.*${cause}`));
  });
});
