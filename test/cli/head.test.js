import { expect, test } from "vitest";
import { numlane } from "../support/files.js";
import { cellsOf } from "./cells.js";

test("head infers in full, says so, and keeps control characters from the terminal", () => {
  const input = "price,note\n$1.50,\u001b[2J\n$2.00,b\n";
  const full = numlane(["head", "-"], input);
  expect(cellsOf(full)[2]).toEqual(["1.5", "\\u001b[2J"]);
  expect(full.stderr).toContain("read with --infer full");
  expect(cellsOf(numlane(["head", "-", "--infer", "basic"], input))[2][0]).toBe("$1.50");
});

test("head reads tokens, and shows a failed cell", () => {
  const { stdout } = numlane(["head", "-", "--tokens", "int8", "-n", "2"], "1\n300\n3\n");
  expect(stdout.trim().split(/\s+/)).toEqual(["value", "int8", "1", "<error>"]);
});
