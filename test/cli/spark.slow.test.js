// Following the note to the letter must give microseconds, and lose no cell.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { readParquet } from "parquet-wasm/node";
import { expect, test } from "vitest";
import { folder, numlane, saved } from "../support/files.js";

const LOG = saved("access.log", '1.2.3.4 - - [10/Oct/2000:13:55:36 -0700] "GET / HTTP/1.0" 200 5 "-" "curl"\n');
const WHOLE = saved("whole.csv", "time,n\n2024-02-13 10:00:00,1\n");
const FINE = saved("fine.csv", "time,n\n13/02/2024 10:00:00.123456789,1\n01/02/2024 10:00:00.123456789,1\n");

/** The note for Spark, and the type and values of the column `time`. */
function written(...args) {
  const { stderr } = numlane(["convert", ...args, "-o", "out.parquet"]);
  const table = tableFromIPC(readParquet(readFileSync(join(folder, "out.parquet"))).intoIPCStream());
  const { type, data } = table.getChild("time");
  return { note: /^note: Spark.*/m.exec(stderr)?.[0], type: String(type), values: [...data[0].values] };
}

const microseconds = (text, rest = 0n) => BigInt(Date.parse(text)) * 1000n + rest;
const readable = (...values) => ({ note: undefined, type: "Timestamp<MICROSECOND, UTC>", values });
const FINE_TIMES = readable(...["13", "01"].map((day) => microseconds(`2024-02-${day}T10:00:00.123Z`, 456n)));

test.each([
  ["an access log", [LOG], "2000-10-10T20:55:36Z"],
  ["a declared column", [WHOLE, "--types", "time=timestamp"], "2024-02-13T10:00:00Z"],
])("%s keeps its nanoseconds, and the note names the flag for Spark", (_, args, time) => {
  const { note, type } = written(...args);
  expect([note, type]).toEqual([expect.stringMatching(/"time".* set --unit us /), "Timestamp<NANOSECOND, UTC>"]);
  expect(written(...args, "--unit", "us")).toEqual(readable(microseconds(time)));
});

test("a declared column with finer digits takes both flags of the note", () => {
  const args = [FINE, "--types", "time=timestamp", "--date-order", "dmy"];
  const flags = written(...args).note.match(/--\w+ \w+/g);
  expect(written(...args, ...flags.join(" ").split(" "))).toEqual(FINE_TIMES);
});

test("an inferred column gets options that keep it a time, in its order of day and month", () => {
  const [, options] = /--options '(.*)'$/.exec(written(FINE, "--infer", "full").note);
  expect(written(FINE, "--infer", "full", "--options", options)).toEqual(FINE_TIMES);
});

test("a column's own unit, which --unit does not override, is to be changed where it stands", () => {
  const withOwn = (own) => [
    FINE,
    "--options",
    JSON.stringify({ types: { time: { type: "timestamp", dateOrder: "dmy", ...own } } }),
  ];
  const { note } = written(...withOwn({ unit: "ns" }));
  const members = note.match(/"\w+": "\w+"/g);
  expect(written(...withOwn(JSON.parse(`{${members}}`)))).toEqual(FINE_TIMES);
});

test("coarser times, and other formats, get no such note", () => {
  expect(written(WHOLE, "--infer", "full").note).toBeUndefined();
  expect(numlane(["convert", LOG, "-o", "out.arrow"]).stderr).not.toContain("Spark");
});
