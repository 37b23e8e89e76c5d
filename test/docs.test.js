// Runs the manual. In a js block, `expression; // → value` is an assertion. In a console block, each command must
// print what follows it, and `cat FILE` shows a file that the rest of the page can use. So does a js block that starts
// with `// FILE.js`.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { helpText } from "../src/cli/help.ts";
import { TABLE_CHECKS } from "../src/formats/table-options.ts";
import { TOKEN_CHECKS } from "../src/values/options/token-options.ts";
import { CLI, folder, node, ROOT, saved } from "./support/files.js";

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");

const bin = join(folder, "node_modules/.bin");
mkdirSync(bin, { recursive: true });
symlinkSync(ROOT, join(folder, "node_modules/numlane"));
for (const name of ["@observablehq", "linkedom"])
  symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name));
symlinkSync(CLI, join(bin, "numlane"));
saved("package.json", '{ "type": "module" }');

const WEB_WORKER = new URL("./support/web-worker.js", import.meta.url);

function runScript(code) {
  const shown = /^\/\/ (\S+\.js)\n/.exec(code)?.[1];
  if (shown !== undefined) {
    expect(node(["--check", saved(shown, code)]).stderr).toBe("");
    return;
  }
  const worker = code.includes("new Worker(") ? `import { Worker } from "${WEB_WORKER}";` : "";
  const checked = code.replace(/^( *)(.+); \/\/ → (.+)$/gm, "$1assert.deepStrictEqual($2, $3);");
  expect(checked).not.toContain("→");
  const script = `import assert from "node:assert";${worker}\n${checked}`;
  const { status, stderr } = node(["--input-type=module", "-e", script]);
  expect([stderr, status]).toEqual(["", 0]);
}

function runCommands(transcript) {
  for (const [, command, output] of transcript.matchAll(/^\$ (.+)\n((?:(?!\$ ).*\n)*)/gm)) {
    const shown = /^cat (\S+)$/.exec(command)?.[1];
    const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
    if (shown !== undefined) writeFileSync(join(folder, shown), output);
    else
      expect(spawnSync("sh", ["-c", `exec 2>&1; ${command}`], { cwd: folder, env, encoding: "utf8" }).stdout).toBe(
        output,
      );
  }
}

describe.each(PAGES)("in %s,", (page) => {
  const text = textOf(page);
  for (const { 1: language, 2: code, index } of text.matchAll(/^```(js|console)\n(.*?)^```/gms)) {
    test(`the example on line ${text.slice(0, index).split("\n").length} runs as the page shows`, () =>
      (language === "js" ? runScript : runCommands)(code));
  }

  test("every link leads to a file or a heading", () => {
    const anchorsOf = (path) =>
      (textOf(path).match(/(?<=^#+ ).*/gm) ?? []).map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    const broken = [...text.matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)].filter(([, path, anchor]) => {
      const target = path === "" ? page : join(dirname(page), path);
      return !existsSync(join(ROOT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test("every option is in the manual and in --help", () => {
  const manual = PAGES.map(textOf).join();
  const options = Object.keys({ ...TOKEN_CHECKS, ...TABLE_CHECKS });
  expect(options.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  const flagOf = (name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} `;
  expect(options.filter((name) => !helpText(80).replaceAll("\n", " ").includes(flagOf(name)))).toEqual([
    "fill",
    "into",
    "signal",
  ]);
});
