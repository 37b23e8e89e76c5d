import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, writeSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { setTimeout as pause } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readTable, readTableStream } from "../../dist/node.js";
import { openInput } from "../../src/node/inputs.js";
import { CLI, node, numlane } from "../support/files.js";
import { collect } from "../support/helpers.js";
import { IS_LINUX, newFifo, PATIENTLY, timesOpen } from "../support/pipes.js";
import { joined, numbers, textIn } from "./input-text.js";

/** What a writer sends before it falls silent. Without any, no writer opens the FIFO. */
const SILENCES = [
  ["has no writer yet", undefined],
  ["has had nothing", Buffer.alloc(0)],
  ["stops after a line", Buffer.from("a,b\n1,2\n")],
  ["stops inside gzip", gzipSync(numbers(1000)).subarray(0, 900)],
];

/** Runs `use` on a silent FIFO, and checks that it leaves no descriptor open. */
async function withSilentFifo(sent, use) {
  const path = newFifo();
  const writer = sent && openSync(path, "r+");
  if (sent) writeSync(writer, sent);
  await use(path);
  if (sent) closeSync(writer);
  expect(timesOpen(path)).toBe(0);
}

describe.runIf(IS_LINUX)("a FIFO", () => {
  test.each(SILENCES)("that %s is given up on an abort", (_, sent) =>
    withSilentFifo(sent, async (path) => {
      const signal = AbortSignal.timeout(50);
      const file = await openInput(path, signal);
      expect(await joined(file.text()).catch((error) => error)).toBe(signal.reason);
      await Promise.all([file.close(), file.close()]);
    }),
  );

  describe.each([
    ["readTable", "readTable(path, { signal })"],
    ["readTableStream", "(async () => { for await (const _ of readTableStream(path, { signal })); })()"],
  ])("under %s", (_, call) => {
    const script = `
      import { readTable, readTableStream } from ${JSON.stringify(new URL("../../dist/node.js", import.meta.url))};
      const [path, controller] = [process.argv[1], new AbortController()];
      const { signal } = controller;
      setTimeout(() => controller.abort(new Error("enough")), 100);
      console.log(await ${call}.then(() => "resolved", (error) => error.message));`;

    test.each(SILENCES)("that %s rejects on an abort, and lets the process end", (_, sent) =>
      withSilentFifo(sent, (path) => {
        const result = node(["--input-type=module", "-e", script, path], { timeout: 20_000 });
        expect(result).toMatchObject({ status: 0, stdout: "enough\n", stderr: "" });
      }),
    );
  });

  test.each(SILENCES)("that %s is closed by the time an aborted read rejects", async (_, sent) => {
    for (const read of [readTable, (...args) => collect(readTableStream(...args))]) {
      await withSilentFifo(sent, (path) =>
        expect(read(path, { signal: AbortSignal.timeout(30) })).rejects.toThrow(/timeout/),
      );
    }
  });

  test.each(SILENCES)("that %s is given up on close", (_, sent) =>
    withSilentFifo(sent, async (path) => {
      const file = await openInput(path);
      await Promise.all([expect(joined(file.text())).rejects.toThrow(/close/), pause(20).then(() => file.close())]);
    }),
  );

  test.each([
    ["text", numbers(200_000), Buffer.from],
    ["gzip", numbers(200_000), gzipSync],
    ["nothing", "", Buffer.from],
  ])("waits for a late writer of %s", async (_, text, pack) => {
    const path = newFifo();
    const [read] = await Promise.all([textIn(path), pause(50).then(() => writeFile(path, pack(text)))]);
    expect(read === text).toBe(true);
  });

  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ])("that is silent does not keep the command from ending on %s", async (signal, status) => {
    const path = newFifo();
    const child = spawn(process.execPath, [CLI, "convert", path, "--to", "jsonl"], { timeout: 30_000 });
    await expect.poll(() => timesOpen(path, child.pid), PATIENTLY).toBe(1);
    await pause(100);
    child.kill(signal);
    const [code, killedBy] = await once(child, "exit");
    expect([status, signal]).toContain(code ?? killedBy);
  });

  test("that stays open does not keep the command once it has its rows", () =>
    withSilentFifo(gzipSync(`n\n${"1\n".repeat(1_000_000)}`), (path) => {
      const { status, stdout } = numlane(["stats", "--json", "--max-rows", "2", path]);
      expect([status, JSON.parse(stdout).rows]).toEqual([0, 2]);
    }));
});
