import { expect, test } from "vitest";
import { saved } from "../support/files.js";
import { inChild } from "./child.js";

test("the kernel is given back however a call ends", () => {
  const kernels = inChild(
    async ({ parse, parseTable, parseStream, parseTableStream, readTable, counted }, path) => {
      const strict = { onError: "throw", types: "int8", header: true };
      const leave = async (batches) => {
        await batches.next();
        await batches.return();
        throw new Error("left");
      };
      const calls = {
        tokens: () => parse("1\nx", "int32", { onError: "throw" }),
        array: () => parse(["1", "x"], "int32", { onError: "throw" }),
        into: () => parse("1\n2\n3", "int32", { into: new Int32Array(1) }),
        record: () => parse(`${"1".repeat(99)}\n`, "int32", { maxRecordBytes: 9 }),
        table: () => parseTable("a,b\n1,x\n", strict),
        category: () => parseTable("a,b\nk,x\n", { ...strict, types: { a: "category", b: "int8" } }),
        log: () => parseTable('{"a":1}\n{"a":\n', { onError: "throw" }),
        stream: () => parseStream(["x\n"], "int32", { onError: "throw" }).next(),
        tableStream: () => parseTableStream(["a,b\n1,x\n"], strict).next(),
        leftStream: () => leave(parseStream(["a\n", "b\n"], "category")),
        file: () => readTable(path, strict),
      };
      const made = {};
      for (const [name, call] of Object.entries(calls)) {
        const { kernels, result } = await counted(async () => {
          let thrown = 0;
          for (let turn = 0; turn < 20; turn++) await (async () => call())().catch(() => thrown++);
          return thrown;
        });
        made[name] = { kernels, thrown: result };
      }
      return made;
    },
    saved("bad.csv", "a,b\n1,x\n"),
  );
  expect(kernels.tokens.kernels).toBeGreaterThan(0);
  expect(Object.entries(kernels).filter(([, { kernels, thrown }]) => kernels > 2 || thrown !== 20)).toEqual([]);
});
