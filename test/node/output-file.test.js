import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { OutputFile } from "../../src/node/output-file.js";
import { folder } from "../support/files.js";
import { IS_LINUX, newFifo } from "../support/pipes.js";

const contentOf = (...path) => fs.readFileSync(join(...path), "utf8");
const newFolder = () => fs.mkdtempSync(join(folder, "out-"));

describe("an output file", () => {
  test("appears when it is finished, with what followed the last restart", async () => {
    const place = newFolder();
    const listeners = () => ["SIGINT", "SIGTERM", "exit"].map((event) => process.listenerCount(event));
    const before = listeners();
    const output = await OutputFile.open(join(place, "out"));
    await output.write("a longer first attempt");
    await output.restart();
    await output.write("é");
    await output.write(Uint8Array.of(33));
    expect(fs.existsSync(join(place, "out"))).toBe(false);
    await OutputFile.finish([output]);
    expect(listeners()).toEqual(before);
    await output.discard();
    expect([fs.readdirSync(place), contentOf(place, "out")]).toEqual([["out"], "é!"]);
  });

  test("leaves the older file, and nothing else, after an abort", async () => {
    const [place, controller] = [newFolder(), new AbortController()];
    fs.writeFileSync(join(place, "out"), "old");
    const output = await OutputFile.open(join(place, "out"), { signal: controller.signal });
    await output.write("new");
    controller.abort(new Error("enough"));
    await expect(OutputFile.finish([output])).rejects.toThrow("enough");
    await output.discard();
    expect([fs.readdirSync(place), contentOf(place, "out")]).toEqual([["out"], "old"]);
  });

  test.runIf(IS_LINUX)("waits for a FIFO's reader, until an abort", async () => {
    const [fifo, text] = [newFifo(), "0123456789".repeat(50_000)];
    await expect(OutputFile.open(fifo, { signal: AbortSignal.timeout(30) })).rejects.toThrow(/timeout/);
    const reading = pause(30).then(() => fs.promises.readFile(fifo, "utf8"));
    const output = await OutputFile.open(fifo);
    await output.write(text);
    await expect(output.restart()).rejects.toThrow(/cannot be written again/);
    await OutputFile.finish([output]);
    expect((await reading) === text).toBe(true);
  });
});
