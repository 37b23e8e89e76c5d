import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { convertFile, readTable } from "../../dist/node.js";
import { CLI, folder, node, saved } from "../support/files.js";
import { IS_LINUX } from "../support/pipes.js";

const unpacked = (name) => gunzipSync(readFileSync(join(folder, name)));
const SMALL = saved("small.csv", "a,b\n1,x\ntwo,y\n");

test.each(["csv.gz", "JSONL.GZ", "arrow.gz", "parquet.gz"])("out.%s is the plain file, gzipped", async (ending) => {
  const plain = join(folder, `out.${ending.slice(0, -3)}`);
  await convertFile(SMALL, plain);
  await convertFile(SMALL, join(folder, `out.${ending}`));
  expect(unpacked(`out.${ending}`)).toEqual(readFileSync(plain));
});

test("rejects are gzipped by their own name, and an output without rows is valid gzip", async () => {
  const options = { types: "int32", header: true, to: "jsonl", rejects: join(folder, "bad.gz") };
  await convertFile(SMALL, join(folder, "none.gz"), options);
  expect([String(unpacked("none.gz")), String(unpacked("bad.gz"))]).toEqual(["", "a,b\n1,x\ntwo,y\n"]);
});

test("a gzipped output starts again when a late row widens a type, and reads back whole", async () => {
  const path = join(folder, "late.jsonl.gz");
  await convertFile(saved("late.csv", `n,m\n${"1,2\n".repeat(600_000)}x,2\n`), path);
  expect(String(unpacked("late.jsonl.gz")) === `${'{"n":"1","m":2}\n'.repeat(600_000)}{"n":"x","m":2}\n`).toBe(true);
  expect((await readTable(path)).rowCount).toBe(600_001);
});

test.each(["out.gz", "out.tsv", "out.tsv.gz"])("%s is refused with the endings that are known", async (name) => {
  await expect(convertFile(SMALL, join(folder, name))).rejects.toThrow(
    /to: csv.*\.csv, \.parquet, with or without \.gz/,
  );
});

test.runIf(IS_LINUX)("a link to standard output is gzipped by its name too", () => {
  symlinkSync("/dev/stdout", join(folder, "link.csv.gz"));
  const { stdout } = node([CLI, "convert", SMALL, "-o", "link.csv.gz"], { encoding: "buffer" });
  expect(String(gunzipSync(stdout))).toBe("a,b\r\n1,x\r\ntwo,y\r\n");
});
