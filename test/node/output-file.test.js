import fs from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { gunzipSync, inflateRawSync } from "node:zlib";
import { afterEach, describe, expect, test, vi } from "vitest";
import { seeded } from "../../bench/random.js";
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

/** Writes the chunks as a job would. */
async function writeAll(path, chunks) {
  const output = await OutputFile.open(path);
  try {
    for (const chunk of chunks) await output.write(chunk);
    await OutputFile.finish([output]);
  } finally {
    await output.discard();
  }
}

describe("an output whose name ends in .gz", () => {
  const random = seeded(5);
  const phrases = Array.from({ length: 300 }, () => `${random.word()},${random.word()}\n`);
  const TEXT = Buffer.from(Array.from({ length: 200_000 }, () => random.pick(phrases)).join(""));

  test.each([0, 1, 2 ** 19 - 1, 2 ** 19, 2 ** 21, TEXT.length])("has %i bytes in one member", async (size) => {
    const [path, text] = [join(newFolder(), "out.Gz"), TEXT.subarray(0, size)];
    await writeAll(path, [text.subarray(0, 7), text.subarray(7, 700_000), text.subarray(700_000)]);
    const file = fs.readFileSync(path);
    expect([gunzipSync(file).equals(text), inflateRawSync(file.subarray(10)).equals(text)]).toEqual([true, true]);
  });

  test("takes bytes that do not shrink", async () => {
    const noise = Buffer.from(Uint32Array.from({ length: 700_000 }, () => random.word()).buffer);
    const path = join(newFolder(), "out.gz");
    await writeAll(path, [noise]);
    expect(gunzipSync(fs.readFileSync(path)).equals(noise)).toBe(true);
  });

  test.each([10, 600_000, TEXT.length])("forgets %i bytes at a restart", async (size) => {
    const path = join(newFolder(), "out.gz");
    const output = await OutputFile.open(path);
    await output.write(TEXT.subarray(0, size));
    await output.restart();
    await output.write(TEXT.subarray(0, 100));
    await OutputFile.finish([output]);
    expect(gunzipSync(fs.readFileSync(path))).toEqual(TEXT.subarray(0, 100));
  });

  test("leaves nothing after an abort", async () => {
    const [place, controller] = [newFolder(), new AbortController()];
    const output = await OutputFile.open(join(place, "out.gz"), { signal: controller.signal });
    await output.write(TEXT);
    controller.abort(new Error("enough"));
    await expect(output.write(TEXT)).rejects.toThrow("enough");
    await output.discard();
    expect(fs.readdirSync(place)).toEqual([]);
  });

  test.runIf(IS_LINUX)("can be a FIFO", async () => {
    const path = join(newFolder(), "out.gz");
    fs.renameSync(newFifo(), path);
    const [file] = await Promise.all([fs.promises.readFile(path), writeAll(path, [TEXT])]);
    expect(gunzipSync(file).equals(TEXT)).toBe(true);
  });
});

describe("syncing an output", () => {
  afterEach(() => vi.restoreAllMocks());
  const LARGE = Array(3).fill(new Uint8Array(8 << 20));
  const failing = (call, code) =>
    vi.spyOn(fs, call).mockImplementation((_, done) => done(Object.assign(new Error(code), { code })));

  test("begins while it is written, and ends before it has its name", async () => {
    const path = join(newFolder(), "out");
    const seen = [];
    for (const call of ["fdatasync", "fsync"]) {
      vi.spyOn(fs, call).mockImplementation((descriptor, done) => {
        const { size } = fs.fstatSync(descriptor);
        setImmediate(() => {
          seen.push([call, size, fs.existsSync(path)]);
          done(null);
        });
      });
    }
    await writeAll(path, LARGE);
    expect([seen[0], seen.at(-1)]).toEqual([
      ["fdatasync", 8 << 20, false],
      ["fsync", 24 << 20, false],
    ]);
  });

  test.each(["EINVAL", "ENOSYS", "ENOTSUP"])("is left out where the file system answers %s", async (code) => {
    for (const call of ["fdatasync", "fsync"]) failing(call, code);
    const path = join(newFolder(), "out");
    await writeAll(path, LARGE);
    expect(fs.statSync(path).size).toBe(24 << 20);
  });

  test.each([
    ["fsync", "EIO", LARGE],
    ["fdatasync", "EIO", LARGE],
    ["fdatasync", "ENOSPC", LARGE.slice(0, 1)],
  ])("fails the job, and keeps the older file, if %s alone answers %s", async (call, code, chunks) => {
    const place = newFolder();
    fs.writeFileSync(join(place, "out"), "old");
    failing(call, code);
    await expect(writeAll(join(place, "out"), chunks)).rejects.toThrow(`cannot write ${join(place, "out")}: ${code}`);
    expect([fs.readdirSync(place), contentOf(place, "out")]).toEqual([["out"], "old"]);
  });
});
