import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { parse, parseTable } from "../../dist/index.js";
import { CLI, numlane, saved } from "../support/files.js";

/** Runs `head` on the file, and again in a shell with the advice pasted after it. */
function following(advice, text, ...flags) {
  const file = saved("advised.csv", text);
  const { stderr } = numlane(["head", file, ...flags]);
  expect(stderr).toMatch(advice);
  const script = `"$0" "$1" head "$2" ${flags.join(" ")} ${advice.exec(stderr)[1]}`;
  const { stdout } = spawnSync("sh", ["-c", script, process.execPath, CLI, file], { encoding: "utf8" });
  return stdout.trim().replace(/ +/g, " ").replaceAll("\n ", "\n").split("\n");
}

test("pasted advice works in a shell", () => {
  const totals = "item,n\na,1\nb,2\nc,3\nTotal,6\n";
  expect(following(/set (--skip-footer 1) to/, totals).at(-1)).toBe("c 3");
  const units = "it's $HOME,speed\nm,km/h\n1,2\n3,4\n5,6\n";
  expect(following(/set (--header .*) to override/, units)[0]).toBe("it's $HOME speed");
});

test("advice that ends a note has no full stop to paste, and a space in it is quoted", () => {
  expect(following(/if so, set (--header .*)/, "# x y\n1 2\n3 4\n")[0]).toBe("x y");
  expect(following(/set (--header .*) to override/, "top speed,mass\nkm/h,kg\n1,2\n3,4\n")[0]).toBe("top speed mass");
});

test("advice that no flag can spell is given as --options", () => {
  const commaInName = '"speed, top",mass\nkm/h,kg\n1,2\n3,4\n';
  expect(following(/set (--options .*) to override/, commaInName)[0]).toBe("speed, top mass");
  const amounts = "it's,n\n12,1\n$5,2\n17,3\n";
  expect(following(/set (--options .*) to read it/, amounts, "--infer", "basic").at(-2)).toBe("5 2");
});

test("advice on one column's type is given as --types", () => {
  const digits = "x,n\n0.12345678901234567890123,1\n";
  expect(following(/set (--types x=bigdecimal)$/m, digits).at(-1)).toBe("0.12345678901234567890123 1");
});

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

test.each(["head", "stats", "check", "schema", "convert --to csv", "group --by a"])("%s names flags", (command) => {
  const run = (...flags) => numlane([...command.split(" "), "-", ...flags], "My title\n\na,b\n1,2\n3,4\n").stderr;
  expect(run()).toContain("set --skip-rows to override");
  expect(run("--max-rows", "-1")).toMatch(/^numlane: --max-rows must be/);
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

const csv = saved("sales.csv", "city,price\nGraz,1\n");
const log = saved("app.jsonl", '{"status":200,"latency":3}\n{"status":404,"latency":4}\n');

test.each([
  [["stast", csv], '"stats"'],
  [["stats", csv, "--skip-row", "1"], "--skip-rows"],
  [["stats", csv, "--delimeter=;"], "--delimiter"],
  [["head", csv, "--columns", "City"], '"city"'],
  [["check", csv, "--types", "pirce=int32"], '"price"'],
  [["check", csv, "--types", "price=decimla"], '"decimal"'],
  [["group", csv, "--by", "cty"], '"city"'],
  [["group", csv, csv, "--stats", "prices=sum"], '"price"'],
  [["group", log, "--by", "staus"], '"status"'],
  [["group", log, "--stats", "latncy=max"], '"latency"'],
  [["stats", log, "--columns", "Status"], '"status"'],
  [["convert", log, "--to", "csv", "--types", "latancy=int32"], '"latency"'],
])("%j suggests %s", (args, meant) => {
  expect(numlane(args).stderr).toContain(`did you mean ${meant}?`);
});

test("nothing is suggested for a name that is right, or like no other", () => {
  for (const args of [["frobnicate"], ["head", csv, "--columns", "weight"], ["group", log, "--by", "status,region"]])
    expect(numlane(args).stderr).toMatch(/^(?!.*did you mean).+/s);
});

test("the words after a list of flags stay words", () => {
  const { stderr } = numlane(["head", "-"], "k;n\na;1.234,5\nb;2,25\n");
  expect(stderr).toContain("set --locale, or --decimal and --group, to override.");
});
