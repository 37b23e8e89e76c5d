import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CSV, grid } from "../../bench/shapes.js";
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

describe.skipIf(!existsSync("/dev/fd"))("a threaded read releases its workers and its file", () => {
  const path = saved("long.csv", grid(2, 200_000, "x".repeat(20)));

  async function endEarly({ fs, readTable, readTableStream, countsSoFar }, { path, ending, options }) {
    const { ino } = fs.statSync(path);
    const isTheFile = (descriptor) => {
      try {
        return fs.fstatSync(Number(descriptor)).ino === ino;
      } catch {
        return false;
      }
    };
    const held = () => {
      const { workers, workersEnded } = countsSoFar();
      return { workers: workers - workersEnded, files: fs.readdirSync("/dev/fd").filter(isTheFile).length };
    };
    const controller = new AbortController();
    const threaded = { ...options, threads: 3, signal: controller.signal };
    let during;
    let batches;
    if (ending === "onProgress throws") {
      const onProgress = ({ rows }) => {
        during = held();
        if (rows > 60_000) throw new Error("enough");
      };
      await readTable(path, { ...threaded, onProgress }).catch(() => {});
    } else {
      batches = readTableStream(path, threaded);
      await batches.next();
      await batches.next();
      during = held();
      if (ending === "the loop is left") await batches.return();
      else controller.abort();
    }
    for (let turn = 0; turn < 500 && held().workers + held().files > 0; turn++) {
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
    const after = held();
    return {
      during,
      after,
      next: await batches?.next().then(
        ({ done }) => `done: ${done}`,
        ({ name }) => name,
      ),
    };
  }

  test.each([
    ["it is aborted and never pulled again", "AbortError"],
    ["the loop is left", "done: true"],
    ["onProgress throws", undefined],
  ])("when %s", (ending, next) => {
    const seen = inChild(endEarly, { path, ending, options: CSV });
    expect(Math.min(seen.during.workers, seen.during.files)).toBeGreaterThan(0);
    expect([seen.after, seen.next]).toEqual([{ workers: 0, files: 0 }, next]);
  });
});
