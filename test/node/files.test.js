// Workers start from the bundle, so these tests run on it.
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { lines } from "../../bench/random.js";
import { planSplits, readTable, readTableStream } from "../../dist/node.js";
import { folder, node, ROOT, saved } from "../support/files.js";
import { collect, joinedOutcomes } from "../support/helpers.js";

const ROWS = 60_000;
const PAD = "x".repeat(90);

describe("splits", () => {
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

describe("reading a file", () => {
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

  test("rejects with the cause when it is absent, a folder or cut off, or threads is 0", async () => {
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

  test("as a stream that is abandoned does not keep the process alive", () => {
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

  test("with a worker that works gives no warning", () => {
    expect(readWithWorker("super(source, options)")).toMatchObject({ stdout: `${ROWS}\n`, stderr: "" });
  });

  test.each([
    ['throw new Error("not allowed")', "not allowed"],
    ["super(\"throw new Error('no memory')\", options)", "no memory"],
    ['super("process.exit(3)", options)', "code 3"],
    ['super(source, options); this.postMessage = () => { throw new Error("cannot clone") }', "cannot clone"],
  ])("with a worker that does %s leaves its parts to the calling thread, with a warning", (start, cause) => {
    const { stdout, stderr } = readWithWorker(start);
    expect(stdout).toBe(`${ROWS}\n`);
    expect(stderr).toMatch(new RegExp(`worker thread failed.*${cause}`));
  });
});
