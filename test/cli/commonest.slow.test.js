import { expect, test } from "vitest";
import { numlane, saved } from "../support/files.js";

const textLines = ({ stdout }) => /^column +distinct +commonest\n(.*?)\n\n/ms.exec(stdout)[1].replace(/ +/g, " ");

test("counts values of any length exactly, on any number of threads", () => {
  const words = ["a", "abcd", "abcde", "Zürich", 'say "hi", then', "x".repeat(33), "abcd\u0000"];
  const cells = Array.from({ length: 300_000 }, (_, row) => words[Math.floor(Math.sqrt(row % 49))]);
  const rows = cells.map((cell, row) => `"${cell.replaceAll('"', '""')}",id${row},${row % 2 ? "" : "same"}\n`);
  const file = saved("words.csv", `word,id,half\n${rows.join("")}`);
  const share = (word) => Math.round((100 * cells.filter((cell) => cell === word).length) / cells.length);
  const top = words.toReversed().slice(0, 5);
  const expected = `word 7 ${top.map((word) => `${JSON.stringify(word)} ${share(word)}%`).join(", ")}`;
  for (const threads of ["1", "3"]) {
    expect(textLines(numlane(["stats", file, "--threads", threads]))).toBe(
      `${expected}\nid many not counted\nhalf 1 "same" 100%`,
    );
  }
});

test("a thousand values are counted, and one more are not, wherever it comes", () => {
  const rows = Array.from({ length: 300_000 }, (_, row) => `v${row % 1000}\n`).join("");
  expect(textLines(numlane(["stats", "-"], `a\n${rows}`))).toMatch(/^a 1000 "v0" <1%, "v1" <1%/);
  expect(textLines(numlane(["stats", "-"], `a\n${"w\n".repeat(2e6)}${rows}`))).toBe("a many not counted");
});

test("a column that becomes text late is counted again in a file and in a pipe", () => {
  const text = `a\n${"1\n".repeat(3e6)}${"x\n".repeat(1e6)}`;
  expect(textLines(numlane(["stats", saved("late.csv", text), "--infer", "basic"]))).toBe('a 2 "1" 75%, "x" 25%');
  expect(textLines(numlane(["stats", "-", "--infer", "basic"], text))).toBe('a 2 "1" 75%, "x" 25%');
});
