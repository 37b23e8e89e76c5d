import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CSV, grid } from "../../bench/shapes.js";
import { saved } from "../support/files.js";
import { inChild } from "./child.js";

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
