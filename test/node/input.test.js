import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, readFileSync, statSync, writeSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { setTimeout as pause } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { parseTable } from "../../dist/index.js";
import { planSplits, readTable, readTableStream } from "../../dist/node.js";
import { openInput } from "../../src/node/inputs.js";
import { textOf } from "../../src/node/stored-text.js";
import { CLI, node, numlane, saved } from "../support/files.js";
import { collect } from "../support/helpers.js";
import { IS_LINUX, newFifo, PATIENTLY, timesOpen } from "../support/pipes.js";

const hex = (digits) => Buffer.from(digits, "hex");
const numbers = (count) => Array.from({ length: count }, (_, at) => `${(at * 7919) % 1_000_003}\n`).join("");

async function joined(chunks) {
  const copies = [];
  for await (const chunk of chunks) copies.push(Buffer.from(chunk));
  return Buffer.concat(copies).toString();
}

async function textIn(path) {
  const file = await openInput(path);
  return joined(file.text()).finally(() => file.close());
}

function textInSlices(bytes, size) {
  async function* slices() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  return joined(textOf(slices(), "it", { bytesRead: 0 }));
}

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

describe("a file's stated size", () => {
  for (const path of ["/proc/filesystems", "/proc/sys/kernel/pid_max", "/sys/devices/system/cpu/online"]) {
    test.runIf(existsSync(path))(`is not believed for ${path}`, async () => {
      const content = readFileSync(path, "utf8");
      const options = { header: false, delimiter: "|", types: "string" };
      const rows = content.trimEnd().split("\n").length;
      expect(statSync(path).size).not.toBe(content.length);
      expect(await textIn(path)).toBe(content);
      expect((await readTable(path, options)).rowCount).toBe(rows);
      expect((await collect(readTableStream(path, options))).reduce((sum, t) => sum + t.rowCount, 0)).toBe(rows);
    });
  }

  test("of 0 is true of an empty file, which can be split", async () => {
    expect(await planSplits(saved("empty.csv", ""), 2)).toHaveLength(2);
  });
});

describe("an archive", () => {
  const tar = Buffer.alloc(1024);
  tar.write("a.csv");
  tar.write("ustar\x0000", 257);
  const ARCHIVES = [
    ["bzip2 -dc", hex("425a6839314159265359bf87407f00000359")],
    ["bzip2 -dc", hex("425a683917724538509000000000")],
    ["xz -dc", hex("fd377a585a000004e6d6b446")],
    ["xz -dc", hex("5d00008000ffffffffffffffff00")],
    ["zstd -dc", hex("28b52ffd0458410000612c620a")],
    ["zstd -dc", hex("502a4d18040000001500000028b52ffd")],
    ["lz4 -dc", hex("04224d186440a708000080612c620a")],
    ["gzip -dc", hex("1f9d9061588851")],
    ["7z x", hex("377abcaf271c0004")],
    ["tar -xf", tar],
  ];

  test.each(ARCHIVES)("is refused with the advice %s", async (advice, bytes) => {
    const stated = { format: "csv", delimiter: ",", header: false, types: "string" };
    expect(() => parseTable(bytes)).toThrow(advice);
    expect(() => parseTable(bytes, stated)).toThrow(advice);
    await expect(readTable(saved("archive", bytes))).rejects.toThrow(advice);
    await expect(readTable(saved("archive", bytes), stated)).rejects.toThrow(advice);
    await expect(readTable(saved("archive.gz", gzipSync(bytes)), stated)).rejects.toThrow(advice);
    await expect(textInSlices(bytes, 1)).rejects.toThrow(advice);
  });

  test("is refused as tokens, in a file and on standard input", () => {
    const [advice, bytes] = ARCHIVES[0];
    for (const file of [saved("tokens.bz2", bytes), "-"]) {
      const result = numlane(["stats", "--tokens", "int32", file], bytes);
      expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(advice) });
    }
  });

  test.each(["BZh9", "LZIP", "ARROW1", "7z", "é", `${"x".repeat(257)}ustar`])(
    "is not seen in text: %#",
    async (name) => {
      const text = `${name},b\n1,2\n`;
      expect((await readTable(saved("text.csv", text))).names).toEqual([name, "b"]);
      expect(parseTable(text).names).toEqual([name, "b"]);
    },
  );
});

describe("gzip", () => {
  const [first, second] = [gzipSync("n\n1\n"), gzipSync("2\n")];
  const zeros = (count) => Buffer.alloc(count);

  test.each([0, 1, 2, 512])("members are all read with %i zeros after each, wherever chunks end", async (count) => {
    const bytes = Buffer.concat([first, gzipSync(""), second, second].flatMap((member) => [member, zeros(count)]));
    for (let size = 1; size < 60; size++) expect(await textInSlices(bytes, size)).toBe("n\n1\n2\n2\n");
    expect([...(await readTable(saved("padded.gz", bytes))).columns[0].values]).toEqual([1, 2, 2]);
  });

  test("large members are read past padding that spans chunks", async () => {
    const text = numbers(400_000);
    const member = gzipSync(text, { level: 1 });
    const bytes = Buffer.concat([member, zeros(3), member, zeros(2_500_000), member]);
    expect((await textIn(saved("large.gz", bytes))) === text.repeat(3)).toBe(true);
  });

  test.each([
    ["a byte", [Buffer.from("3")]],
    ["text", [Buffer.from("3\n4\n")]],
    ["a byte after zeros", [zeros(1), Buffer.from("3")]],
    ["text after zeros", [zeros(9), Buffer.from("3\n4\n")]],
    ["half a signature", [zeros(2), hex("1f")]],
    ["a cut member", [zeros(2), second.subarray(0, -1)]],
    ["a wrong checksum", [second.subarray(0, -8), zeros(8)]],
  ])("followed by %s is an error", async (_, rest) => {
    const bytes = Buffer.concat([first, ...rest]);
    for (let size = 1; size <= bytes.length; size++) {
      await expect(textInSlices(bytes, size)).rejects.toThrow(/gzip.*cut off or damaged/);
    }
  });

  test("is unpacked only as it is asked for, and bytesRead keeps step", async () => {
    const length = 32 << 20;
    const file = await openInput(saved("dense.gz", gzipSync(Buffer.alloc(length, "12345\n"))));
    let unpacked = 0;
    for await (const chunk of file.text()) {
      if (unpacked === 0) await pause(100);
      unpacked += chunk.length;
      expect(chunk.length).toBeLessThanOrEqual(1 << 20);
      expect(Math.abs(file.bytesRead / file.size - unpacked / length)).toBeLessThan(0.03);
    }
    expect([unpacked, file.bytesRead]).toEqual([length, file.size]);
    await file.close();
  });
});
