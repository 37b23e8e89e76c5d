// Each limit refuses, with advice, in a process whose heap could not hold the input as strings.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { node, ROOT } from "./support/files.js";

function underHeapCap(expression) {
  const code = `import * as numlane from "${pathToFileURL(join(ROOT, "dist/index.js"))}";
    const { parse, parseStream, parseTable, parseTableStream } = numlane;
    const huge = (start, fill, size = 2e8) => Buffer.concat([Buffer.from(start), Buffer.alloc(size, fill)]);
    function* endless(start, fill) { yield start; for (const chunk = Buffer.from(fill.repeat(9999)); ; ) yield chunk; }
    const drain = async (batches) => { for await (const batch of batches); };
    const problem = await (async () => ${expression})().catch((error) => error);
    console.log(JSON.stringify([problem.code, problem.message, parse("7", "int8").get(0)]));`;
  const { stdout, stderr } = node(["--max-old-space-size=128", "--input-type=module", "-e", code]);
  return stdout === "" ? stderr : JSON.parse(stdout);
}

const manyKeys = 'Array.from({ length: 200000 }, (_, key) => "k" + key + "=1")';

test.each([
  ["digits", 'parse(huge("", "7", 1.5e7), "bigint").problems[0]', /65,?536/],
  ["digits of a float", 'parse(huge("0.", "7", 1.5e7), "float64").problems[0]', /65,?536/],
  ["digits that an exponent spells", 'parse("1e999999999", "bigint").problems[0]', /65,?536/],
  ["a token", 'parse(huge("", "7"), "auto")', /maxRecordBytes/],
  ["an endless token", 'drain(parseStream(endless("1\\n", "7"), "auto"))', /maxRecordBytes/],
  ["an unclosed quote", "parseTable(huge('a,b\\n1,\"', 'x,y\\n'))", /quote.*maxRecordBytes/],
  ["an endless quote", "drain(parseTableStream(endless('a,b\\n1,\"', 'x,y\\n')))", /quote.*maxRecordBytes/],
  ["a first line without end", 'parseTable(huge("", "x"))', /maxRecordBytes/],
  ["an endless log line", 'drain(parseTableStream(endless("a=", "x"), { format: "logfmt" }))', /maxRecordBytes/],
  ["columns", 'parseTable(huge("", "a,", 1.5e7))', /16,?384.*delimiter/],
  ["keys on one line", `parseTable(${manyKeys}.join(" "), { format: "logfmt" })`, /1,?024.*columns/],
  ["keys over many lines", `parseTable(${manyKeys}.join("\\n"), { format: "logfmt" })`, /1,?024.*columns/],
  ["nested objects", "parseTable(huge('', '{\"a\":', 1.5e7), { format: 'jsonl' })", /256/],
  ["nested arrays", "parseTable(huge('{\"a\":', '[', 1.5e7), { format: 'jsonl' })", /256/],
])("input over the limit is refused with advice, within a small heap: %s", (_name, expression, advice) => {
  expect(underHeapCap(expression)).toEqual(["limit", expect.stringMatching(advice), 7]);
});
