import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { convertFile, readTable } from "../../dist/node.js";
import { folder, saved } from "../support/files.js";

test("an output and rejects that are one new file, through a linked folder, are refused", async () => {
  mkdirSync(join(folder, "real"));
  symlinkSync(join(folder, "real"), join(folder, "link"));
  const [output, rejects] = ["real", "link"].map((name) => join(folder, name, "out.csv"));
  await expect(convertFile(saved("in.csv", "a,b\n1,2\n3\n"), output, { rejects })).rejects.toThrow(/different files/);
  expect(existsSync(output)).toBe(false);
});

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
])("the rejects of a W3C log in %s have the #Fields: lines that they need to be read again", async (_, encoded) => {
  const lines = [
    "#Fields: c-ip sc-status",
    "::1 200",
    "::2 bad",
    "::3 worse",
    "#Fields: sc-bytes c-ip",
    "7 ::4",
    "x ::5",
  ];
  const rejects = join(folder, "rejects.log");
  await convertFile(saved("in.log", encoded(`${lines.join("\n")}\n`)), join(folder, "out.jsonl"), { rejects });
  expect(readFileSync(rejects)).toEqual(encoded(`${[0, 2, 3, 4, 6].map((at) => lines[at]).join("\n")}\n`));
  expect((await readTable(rejects)).column("c-ip").toArray()).toEqual(["::2", "::3", "::5"]);
});
