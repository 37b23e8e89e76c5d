import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { CLI, numlane, saved } from "../support/files.js";

/** Runs `head` on the file, and again in a shell with the advice pasted after it. */
function following(advice, text) {
  const file = saved("advised.csv", text);
  const { stderr } = numlane(["head", file]);
  expect(stderr).toMatch(advice);
  const script = `"$0" "$1" head "$2" ${advice.exec(stderr)[1]}`;
  const { stdout } = spawnSync("sh", ["-c", script, process.execPath, CLI, file], { encoding: "utf8" });
  return stdout.trim().replace(/ +/g, " ").replaceAll("\n ", "\n").split("\n");
}

test("pasted advice works in a shell", () => {
  const totals = "item,n\na,1\nb,2\nc,3\nTotal,6\n";
  expect(following(/set (--skip-footer 1) to/, totals).at(-1)).toBe("c 3");
  const units = "it's $HOME,speed\nm,km/h\n1,2\n3,4\n5,6\n";
  expect(following(/set (--header .*) to override/, units)[0]).toBe("it's $HOME speed");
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
