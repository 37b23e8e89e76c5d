import { describe, expect, test } from "vitest";
import { numlane, saved } from "../support/files.js";
import { DECLARED, SALES, statsOf } from "./sales.js";

saved("sales.csv", SALES);

describe("schema and plan", () => {
  test("print options that give the same table", () => {
    const { stdout } = numlane(["schema", ...DECLARED]);
    expect(JSON.parse(stdout)).toMatchObject({
      delimiter: ";",
      decimal: ",",
      skipRows: 2,
      types: { price: { type: "decimal", scale: 2 } },
    });
    expect(statsOf(["sales.csv", "--options", stdout])).toEqual(statsOf(DECLARED));
    const splits = numlane(["plan", ...DECLARED, "--parts", "2"])
      .stdout.trim()
      .split("\n");
    const part = (split) => numlane(["convert", "sales.csv", "--to", "jsonl", "--options", split]).stdout;
    expect(splits.map(part).join("")).toBe(numlane(["convert", ...DECLARED, "--to", "jsonl"]).stdout);
  });

  test("keep to a form in which options saved by this release stay readable", () => {
    const split = { format: "csv", delimiter: ";", decimal: ",", group: ".", header: true, skipRows: 2 };
    const types = { id: "int64", price: { type: "decimal", scale: 2 }, city: "string" };
    const options = JSON.stringify({ ...split, types, range: { start: 49, end: SALES.length, line: 5 } });
    expect(numlane(["check", "sales.csv", "--options", options]).stdout).toMatch(/^sales.csv:5: /);
    expect(statsOf(["sales.csv", "--options", options]).rows).toBe(3);
  });

  test("quote awkward column names in SQL, so that they stay names", () => {
    const { stdout } = numlane([
      "schema",
      saved('a"b.csv', '"x""); DROP TABLE t; --",N,n,none\n1.5,2,true,\n'),
      "--sql",
    ]);
    expect(stdout).toBe(
      'CREATE TABLE "a""b" (\n  "x""); DROP TABLE t; --" DOUBLE PRECISION,\n  "N" INTEGER,\n  "n_2" BOOLEAN,\n  "none" TEXT\n);\n',
    );
  });
});

test.each(["stats", "stats --json", "check --types int8", "schema", "schema --sql", "convert --to jsonl"])(
  "%s lets no control character through",
  (command) => {
    const args = command.split(" ");
    const { stdout, stderr } = numlane([...args, "-"], "\x1b[2J\u009btitle\n\na\x1b[31m\u202e,b\n\x07\u009b,1\n");
    expect(stdout).toContain("u001b");
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  },
);

test.each([
  [[], /no command/],
  [["stats"], /needs a file/],
  [["stats", "absent.csv"], /no such file.*absent\.csv/],
  [["stats", "sales.csv", "--bogus"], /--bogus/],
  [["stats", "sales.csv", "--sql"], /--sql applies to schema/],
  [["stats", "sales.csv", "--columns", "nope"], /"id", "price", "city"/],
  [["stats", "sales.csv", "--tokens", "int"], /--tokens must be one of/],
  [["stats", "sales.csv", "--options", "{"], /not valid JSON/],
  [["convert", "sales.csv", "--to", "xml"], /--to arrow/],
  [["plan", "sales.csv"], /--parts/],
])("the command line %j cannot run, and says why in one line", (args, message) => {
  const { status, stderr } = numlane(args);
  expect([status, stderr.split("\n").length]).toEqual([2, 2]);
  expect(stderr).toMatch(message);
});
