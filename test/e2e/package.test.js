import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, inject, test } from "vitest";
import { folder, node, ROOT } from "../support/files.js";

const EXPORTS = {
  numlane:
    "ParseError aggregate convert format inferType init parse parseOne parseStream parseTable parseTableStream revive summarize transferables tryParse",
  "numlane/tokens": "ParseError init parse parseOne parseStream tryParse",
  "numlane/node": "aggregateFile convertFile hash planSplits readTable readTableStream",
  "numlane/arrow": "toArrow toIPC",
};

function evaluate(cwd, code, type = "module") {
  const { stdout, stderr } = node([`--input-type=${type}`, "-e", code], { cwd });
  return stdout.trim() || stderr;
}

describe.each([
  ["the tarball", () => inject("tarball")],
  ["a git URL", () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`],
])("when numlane is installed from %s,", (name, source) => {
  const cwd = join(folder, name);

  test("it brings no other package", () => {
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), "{}");
    execFileSync("npm", ["install", "--silent", "--no-audit", source()], { cwd });
    expect(readdirSync(join(cwd, "node_modules")).filter((entry) => !entry.startsWith("."))).toEqual(["numlane"]);
  });

  test("import, require and the command work", () => {
    const use = 'console.log(parse("7\\nx", "int8").toArray())';
    expect(evaluate(cwd, `import { parse } from "numlane"; ${use}`)).toBe("[ 7, null ]");
    expect(evaluate(cwd, `const { parse } = require("numlane"); ${use}`, "commonjs")).toBe("[ 7, null ]");
    const stats = execFileSync(join(cwd, "node_modules/.bin/numlane"), ["stats", "-", "--json"], { input: "n\n1\n2" });
    expect(JSON.parse(stats).columns[0].sum).toBe("3");
  });

  test("numlane/arrow says what to install", () => {
    expect(evaluate(cwd, 'import "numlane/arrow"')).toContain("npm install apache-arrow");
  });

  test("convert writes Arrow and Parquet by itself", () => {
    const convert = (output) =>
      spawnSync(join(cwd, "node_modules/.bin/numlane"), ["convert", "-", "-o", output], { cwd, input: "n\n1\n" });
    expect(convert("out.arrow").status).toBe(0);
    expect(convert("out.parquet").status).toBe(0);
    expect(readdirSync(cwd).filter((name) => /^out|\.tmp$/.test(name))).toEqual(["out.arrow", "out.parquet"]);
  });
});

test.each(Object.entries(EXPORTS))("%s exports its contract and no more", (entry, names) => {
  expect(evaluate(inject("project"), `console.log(Object.keys(await import("${entry}")).join(" "))`)).toBe(names);
});

test("a table from one entry point is accepted by the others, on two threads", () => {
  writeFileSync(join(inject("project"), "large.csv"), `n\n${"12345\n".repeat(1_000_000)}`);
  const code = `import { summarize } from "numlane"; import { readTable } from "numlane/node"; import { toArrow } from "numlane/arrow";
    const table = await readTable("large.csv", { threads: 2 });
    console.log(summarize(table.column("n")).sum, toArrow(table).numRows)`;
  expect(evaluate(inject("project"), code)).toBe("12345000000n 1000000");
});

test("init takes numlane/kernel.wasm where compiling from bytes is forbidden", () => {
  const code = `import { readFileSync } from "node:fs"; import { init, parse } from "numlane";
    const module = await WebAssembly.compile(readFileSync(new URL(import.meta.resolve("numlane/kernel.wasm"))));
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct() { throw new Error("forbidden"); } });
    try { parse("1", "int8"); } catch (error) { console.log(error.message.includes("init()")); }
    init(module);
    console.log(parse("1", "int8").get(0))`;
  expect(evaluate(inject("project"), code)).toBe("true\n1");
});

test.each([
  ["publint", "--strict"],
  ["attw", "--exclude-entrypoints", "kernel.wasm", "--"],
])("%s finds no fault in the tarball", (tool, ...flags) => {
  const { status, stdout, stderr } = spawnSync(join(ROOT, "node_modules/.bin", tool), [...flags, inject("tarball")]);
  expect(status, `${stdout}${stderr}`).toBe(0);
});
