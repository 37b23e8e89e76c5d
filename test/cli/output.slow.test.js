import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { CLI, folder, numlane, saved } from "../support/files.js";
import { IS_LINUX, newFifo, PATIENTLY, timesOpen } from "../support/pipes.js";

const LINES = '{"n":1}\n{"n":2}\n';
saved("in.csv", "n\n1\n2\n");
const contentOf = (...path) => fs.readFileSync(join(...path), "utf8");
const newFolder = () => fs.mkdtempSync(join(folder, "out-"));

/** Runs a shell script in which `convert` converts in.csv. */
function shell(script) {
  const convert = 'convert() { "$NODE" "$CLI" convert in.csv --to jsonl "$@"; }';
  const env = { ...process.env, NODE: process.execPath, CLI };
  const result = spawnSync("sh", ["-ec", `${convert}\n${script}`], { cwd: folder, env, encoding: "utf8" });
  expect(result).toMatchObject({ status: 0, stderr: "" });
  return result.stdout;
}

describe.runIf(IS_LINUX)("convert -o", () => {
  test.each([
    "{ echo before; convert -o /dev/stdout; echo after; } > log",
    "echo before > log; convert -o /dev/stdout >> log; echo after >> log",
    "echo before > log; convert -o /dev/stderr 2>> log; echo after >> log",
    "{ echo before >&3; convert -o /dev/fd/3; echo after >&3; } 3> log",
    "{ echo before; convert -o /proc/self/fd/3 3>&1; echo after; } | cat > log",
    "ln -s /dev/stdout alias; { echo before; convert -o alias; echo after; } > log",
  ])("writes to a descriptor where it stands: %s", (script) => {
    expect(shell(`${script}; cat log`)).toBe(`before\n${LINES}after\n`);
  });

  test.each([
    ["077", 0o664],
    ["000", 0o600],
    ["022", 0o777],
  ])("keeps a file's mode under umask %s", (umask, mode) => {
    const path = saved("kept.jsonl", "old");
    fs.chmodSync(path, mode);
    shell(`umask ${umask}; convert -o kept.jsonl`);
    expect([contentOf(path), fs.statSync(path).mode & 0o777]).toEqual([LINES, mode]);
  });

  test("gives a new file the mode that the umask leaves", () => {
    shell("umask 027; convert -o new.jsonl");
    expect(fs.statSync(join(folder, "new.jsonl")).mode & 0o777).toBe(0o640);
  });

  test.each([true, false])("writes through symbolic links (their target exists: %s)", (exists) => {
    const place = newFolder();
    fs.mkdirSync(join(place, "deep/er"), { recursive: true });
    fs.symlinkSync("deep/er", join(place, "short"));
    fs.symlinkSync("short/../target", join(place, "second"));
    fs.symlinkSync("second", join(place, "first"));
    if (exists) fs.writeFileSync(join(place, "deep/target"), "old");
    shell(`convert -o "${place}/first"`);
    expect([fs.readlinkSync(join(place, "first")), contentOf(place, "deep/target")]).toEqual(["second", LINES]);
  });

  test("names what is wrong with a path", () => {
    fs.symlinkSync("loop", join(folder, "loop"));
    const causes = { loop: /loop/, "/dev/fd/99": /not open/, "no/file": /no folder/, "none/": /names a folder/ };
    for (const [path, cause] of Object.entries(causes)) {
      const result = numlane(["convert", "in.csv", "--to", "jsonl", "-o", path]);
      expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
    }
  });

  test("ends on SIGTERM while its FIFO is not read, and removes its copy of the input", async () => {
    const [fifo, TMPDIR] = [newFifo(), newFolder()];
    const reader = fs.openSync(fifo, "r+");
    const options = { env: { ...process.env, TMPDIR }, timeout: 30_000, killSignal: "SIGKILL" };
    const child = spawn(process.execPath, [CLI, "convert", "-", "--to", "jsonl", "-o", fifo], options);
    child.stdin.end(`n\n${"1\n".repeat(50_000)}`);
    await expect.poll(() => timesOpen(fifo, child.pid), PATIENTLY).toBe(1);
    await pause(300);
    child.kill("SIGTERM");
    expect([await once(child, "exit"), fs.readdirSync(TMPDIR)]).toEqual([[143, null], []]);
    fs.closeSync(reader);
  });
});
