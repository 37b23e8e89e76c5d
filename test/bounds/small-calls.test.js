import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { CLI, saved } from "../support/files.js";
import { IS_LINUX } from "../support/pipes.js";

const PATH = saved("tiny.csv", `id,city,price\n${"1,Graz,19.75\n".repeat(22)}`);

// A WebAssembly memory reserves about 10 GB of address space.
test.runIf(IS_LINUX).each([
  ["stats --json", '"count":22'],
  ["group --by city --stats price=p50", "22 rows in 1 group"],
  ["convert --to jsonl --types city=category", '"city":"Graz"'],
])("%s needs only one WebAssembly memory", (command, expected) => {
  const limited = ["-c", 'ulimit -v 16000000 && exec "$@"', "sh", process.execPath, CLI, ...command.split(" "), PATH];
  expect(spawnSync("sh", limited, { encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(expected),
  });
});
