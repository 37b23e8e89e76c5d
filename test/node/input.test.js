import { existsSync, readFileSync, statSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { parseTable } from "../../dist/index.js";
import { planSplits, readTable, readTableStream } from "../../dist/node.js";
import { openInput } from "../../src/node/inputs.js";
import { textOf } from "../../src/node/stored-text.js";
import { numlane, saved } from "../support/files.js";
import { collect } from "../support/helpers.js";
import { joined, numbers, textIn } from "./input-text.js";

const hex = (digits) => Buffer.from(digits, "hex");
function textInSlices(bytes, size) {
  async function* slices() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  return joined(textOf(slices(), "it", { bytesRead: 0 }));
}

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
    "is not seen in text that starts like one (case %#)",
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

  test("with large members is read past padding that spans chunks", async () => {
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
