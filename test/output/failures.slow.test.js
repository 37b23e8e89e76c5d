// Whatever stops a conversion, it says why, and the folder has only the file that was there before.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { CLI, folder, node, ROOT, saved } from "../support/files.js";
import { IS_LINUX, newFifo, PATIENTLY } from "../support/pipes.js";

const INPUT = saved("in.csv", `n\n${Array.from({ length: 100_000 }, (_, n) => `${(n * n) % 99991}\nxy\n`).join("")}`);

function newFolder() {
  const place = mkdtempSync(join(folder, "out-"));
  writeFileSync(join(place, "out"), "old");
  return place;
}

const expectUntouched = (place) =>
  expect([readdirSync(place), readFileSync(join(place, "out"), "utf8")]).toEqual([["out"], "old"]);

describe.runIf(IS_LINUX)("a conversion leaves nothing", () => {
  test.each([
    ...["arrow", "parquet", "jsonl", "csv"].map((to) => [
      `ulimit -f 64; convert --to ${to} -o out --rejects /dev/null`,
      /cannot write out: .*too large/,
    ]),
    ["convert --to arrow -o out --rejects /dev/full", /cannot write \/dev\/full: .*no space/],
    ["convert --to parquet -o /dev/full --rejects bad", /cannot write \/dev\/full: .*no space/],
    ["convert --to csv --rejects bad > /dev/full", /no space/],
    ["convert --to csv --rejects bad | head -c 1", /pipe was closed/],
    ["convert --to csv -o out --rejects /dev/stdout | head -c 1", /pipe was closed/],
    ['head -c 1 "$FIFO" & convert --to csv -o "$FIFO"', /pipe was closed/],
  ])("after %s", (script, cause) => {
    const convert = 'convert() { "$NODE" "$CLI" convert "$INPUT" --types int32 "$@"; echo "status $?" >&2; }';
    const env = { ...process.env, NODE: process.execPath, CLI, INPUT, FIFO: newFifo() };
    const cwd = newFolder();
    const { stderr } = spawnSync("sh", ["-c", `${convert}\n${script}`], { cwd, env, encoding: "utf8" });
    expect(stderr.split("\n")).toEqual([expect.stringMatching(cause), "status 2", ""]);
    expectUntouched(cwd);
  });

  test("after an interrupt of the command", async () => {
    const cwd = newFolder();
    const child = spawn(process.execPath, [CLI, ..."convert - --to arrow -o out --rejects bad".split(" ")], { cwd });
    child.stdin.write("n\n1\n");
    await expect.poll(() => readdirSync(cwd).length, PATIENTLY).toBe(3);
    child.kill("SIGINT");
    const [[said], [status]] = await Promise.all([once(child.stderr, "data"), once(child, "exit")]);
    expect([String(said), status]).toEqual([expect.stringMatching(/stopped by SIGINT/), 130]);
    expectUntouched(cwd);
  });

  function interruptedProgram(cwd, start) {
    const code = `import { convertFile } from "${pathToFileURL(join(ROOT, "dist/node.js"))}";
      ${start};
      let sent;
      const onProgress = () => { sent ??= process.kill(process.pid, "SIGINT"); };
      await convertFile(process.argv[1], "out", { to: "csv", rejects: "bad", onProgress });`;
    return node(["--input-type=module", "-e", code, INPUT], { cwd });
  }

  test.each([
    ["", { signal: "SIGINT" }],
    ['process.on("SIGINT", () => process.exit(7))', { status: 7 }],
  ])("after an interrupt of a program that starts with %j, which ends as it would have", (start, end) => {
    const cwd = newFolder();
    expect(interruptedProgram(cwd, start)).toMatchObject(end);
    expectUntouched(cwd);
  });

  test("unless the program goes on after the interrupt", () => {
    const cwd = newFolder();
    expect(interruptedProgram(cwd, 'process.once("SIGINT", () => {})')).toMatchObject({ status: 0 });
    expect([readdirSync(cwd), readFileSync(join(cwd, "out"), "utf8").split("\n").length]).toEqual([
      ["bad", "out"],
      200_002,
    ]);
  });
});
