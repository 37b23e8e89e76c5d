import { expect, test } from "vitest";
import { parse, parseTable } from "../../dist/index.js";
import { numlane, saved } from "../support/files.js";

test("check names flags in every problem, whichever thread found it", () => {
  const file = saved("large.csv", `a,b\n${`${"1,2\n".repeat(100_000)}$5,2\n`.repeat(16)}`);
  const lines = numlane(["check", file, "--types", "int32", "--threads", "2"]).stdout.trim().split("\n");
  expect(lines.map((line) => line.split(": ").at(-1))).toEqual(Array(16).fill("set --syntax accounting"));
});

test("a caller of the library gets the same message as text, and nothing beside it", () => {
  const message = '"$5" is not a valid int32: set syntax: "accounting"';
  const problem = { index: 0, code: "syntax", text: "$5", offset: 0, line: 1, message };
  expect(parse("$5", "int32").problems).toStrictEqual([problem]);
  const { problems } = parseTable("$5", { header: ["a"], types: "int32" });
  expect(problems).toStrictEqual([{ ...problem, column: "a" }]);
});

test("a stray cell's problem names the type that its column ended with", () => {
  const { type, problems } = parse(`1\nx\n${"2\n".repeat(200_000)}2.5`, "auto", { infer: "full" });
  expect([type, problems[0].message]).toEqual(["float64", '"x" is not a valid float64']);
});

test("an error in one of several files names the file and flags", () => {
  const file = saved("amounts.csv", "a,b\n$5,2\n");
  const { stderr } = numlane(["check", file, file, "--types", "int32", "--header", "true", "--on-error", "throw"]);
  expect(stderr).toBe(`numlane: ${file}: line 2, column "a": "$5" is not a valid int32: set --syntax accounting\n`);
});

test("an unknown short flag is named in one sentence", () => {
  expect(numlane(["head", "-", "-x"]).stderr).toBe("numlane: Unknown option '-x' (see --help)\n");
});

test("users' text and paths are not rewritten", () => {
  const cell = 'set skipRows: 3, "or" header: true in types';
  const file = saved("set maxRows.csv", `n\n"${cell.replaceAll('"', '""')}"\n`);
  const flags = ["--types", "int32", "--header", "true"];
  expect(numlane(["check", file, ...flags]).stdout).toContain(`${file}:2: column "n": ${JSON.stringify(cell)} is`);
  const { stderr } = numlane(["stats", file, file, ...flags, "--on-error", "throw"]);
  expect(stderr).toContain(`${file}: line 2, column "n": ${JSON.stringify(cell)}`);
  expect(numlane(["stats", "skipRows"]).stderr).toContain("skipRows");
});

test("the words after a list of flags stay words", () => {
  const { stderr } = numlane(["head", "-"], "k;n\na;1.234,5\nb;2,25\n");
  expect(stderr).toContain("set --locale, or --decimal and --group, to override.");
});
