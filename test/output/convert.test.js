import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { seeded } from "../../bench/random.js";
import { convertFile } from "../../dist/node.js";
import { folder, numlane, saved } from "../support/files.js";

const [OUT, BAD] = [join(folder, "out.jsonl"), join(folder, "bad.txt")];
const written = () =>
  readFileSync(OUT, "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

test.each([
  ["UTF-8", (text) => Buffer.from(text), 1, 300],
  ["UTF-8", (text) => Buffer.from(text), 2, 60_000],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le"), 1, 3000],
  ["Windows-1252", (text) => Buffer.from(text, "latin1"), 1, 3000],
  ["gzip", (text) => Buffer.from(text), 1, 30_000],
])("good rows and rejects are the input's rows, in %s ($3 rows, threads: $2)", async (name, encode, threads, count) => {
  const random = seeded(count);
  const [good, bad] = [[], []];
  const lines = Array.from({ length: count }, (_, id) => {
    const text = random.pick(["café", "two\nlines", "x".repeat(200)]);
    const fault = id === count - 1 ? "x" : random.pick(["x", "1,2", ...Array(30).fill(undefined)]);
    const line = `${id},"${text}",${fault ?? 7}${id === count - 1 ? "" : random.pick(["\n", "\r\n"])}`;
    if (fault === undefined) good.push({ id, text, n: 7 });
    else bad.push(line);
    return line;
  });
  const content = encode(`id,text,n\n${lines.join("")}`);
  const path = saved("in.csv", name === "gzip" ? gzipSync(content) : content);
  const result = await convertFile(path, OUT, { types: { n: "int8" }, rejects: BAD, threads });
  expect(result).toMatchObject({ rows: good.length, rejected: bad.length });
  expect(JSON.stringify(written()) === JSON.stringify(good)).toBe(true);
  expect(readFileSync(BAD).equals(encode(`id,text,n\n${bad.join("")}`))).toBe(true);
});

test("rejects of several files, of logs and of tokens stay lines of their own", async () => {
  await convertFile([saved("a.csv", "n\n1\nx"), saved("b.csv", "n\ny\n2\n")], OUT, { types: "int8", rejects: BAD });
  expect([written(), readFileSync(BAD, "utf8")]).toEqual([[{ n: 1 }, { n: 2 }], "n\nx\ny\n"]);
  await convertFile(saved("a.jsonl", '{"n":1}\r\n{"n":\r\n{"n":2}\n'), OUT, { rejects: BAD });
  expect([written(), readFileSync(BAD, "utf8")]).toEqual([[{ n: 1 }, { n: 2 }], '{"n":\r\n']);
  const { stdout } = numlane(["convert", "-", "--tokens", "int8", "--to", "csv", "--rejects", BAD], "1\n300\n2\n");
  expect([stdout.replaceAll("\r", ""), readFileSync(BAD, "utf8")]).toEqual(["value\n1\n2\n", "300\n"]);
});

test("a late cell that changes a type changes it in all rows, and a declared key is a column", async () => {
  const path = saved("late.jsonl", `${'{"k":"+1"}\n'.repeat(300_000)}{"k":"x","n":1}\n`);
  const { rows } = await convertFile(path, OUT, { types: { never: "int8" } });
  expect([rows, written()[0]]).toEqual([300_001, { k: "+1", n: null, never: null }]);
});

test("cells that become null get a note", async () => {
  const { notes } = await convertFile(saved("n.csv", "n\n1\nx\n"), OUT, { types: "int8" });
  expect([written(), notes.at(-1)]).toEqual([[{ n: 1 }, { n: null }], expect.stringMatching(/1 cell failed.*rejects/)]);
});

test("what cannot be done is refused, and leaves nothing", async () => {
  const path = saved("in.csv", `n\n${"1\n".repeat(2e6)}`);
  const fresh = join(folder, "fresh.csv");
  await expect(convertFile(path, path)).rejects.toThrow(/is the input/);
  await expect(convertFile(path, fresh, { rejects: fresh })).rejects.toThrow(/different/);
  await expect(convertFile(path, join(folder, "x.txt"))).rejects.toThrow(/to: arrow/);
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort() };
  await expect(convertFile(path, fresh, options)).rejects.toMatchObject({ name: "AbortError" });
  expect([existsSync(fresh), readdirSync(folder).filter((name) => name.endsWith(".tmp"))]).toEqual([false, []]);
});

test.runIf(existsSync("/dev/full"))("a full disk says so", async () => {
  await expect(convertFile(saved("n.csv", "n\n1\n"), "/dev/full", { to: "csv" })).rejects.toThrow(
    /cannot write.*no space/,
  );
});
