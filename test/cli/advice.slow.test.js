import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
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

test.each(["head", "stats", "check", "schema", "convert --to csv", "group --by a"])(
  "%s names flags, not options, in its notes and errors",
  (command) => {
    const run = (...flags) => numlane([...command.split(" "), "-", ...flags], "My title\n\na,b\n1,2\n3,4\n").stderr;
    expect(run()).toContain("set --skip-rows 0 to override");
    expect(run("--max-rows", "-1")).toMatch(/^numlane: --max-rows must be/);
  },
);

const [csv, log] = ["sales.csv", "app.jsonl"];
saved(csv, "city,price\nGraz,1\n");
saved(log, '{"status":200,"latency":3}\n{"status":404,"latency":4}\n');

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
])("the misspelling in %j gets the suggestion %s", (args, meant) => {
  expect(numlane(args).stderr).toContain(`did you mean ${meant}?`);
});

test("nothing is suggested for a name that is right, or like no other", () => {
  for (const args of [["frobnicate"], ["head", csv, "--columns", "weight"], ["group", log, "--by", "status,region"]])
    expect(numlane(args).stderr).toMatch(/^(?!.*did you mean).+/s);
});
