import { expect, test } from "vitest";
import { planSplits, readTable } from "../../dist/node.js";
import { numlane, saved } from "../support/files.js";

test("threads, splits and a saved schema know which fields of a W3C log are in force", async () => {
  const [count, run] = [280_000, 50_000];
  const lines = Array.from({ length: count }, (_, row) => {
    const isSwapped = Math.floor(row / run) % 2 === 1;
    const directive = isSwapped ? "#Fields: sc-bytes cs-bytes s-port\n" : "#Fields: cs-bytes sc-bytes\n";
    return (row % run === 0 ? directive : "") + (isSwapped ? `${2 * row} ${row} 80` : `${row} ${2 * row}`);
  });
  const path = saved("changing.log", `${lines.join("\n")}\n`);
  const splits = JSON.parse(JSON.stringify(await planSplits(path, 7)));
  const schema = JSON.parse(numlane(["schema", path]).stdout);
  for (const options of [[{ threads: 1 }], [{ threads: 3 }], [schema], splits]) {
    const tables = await Promise.all(options.map((each) => readTable(path, each)));
    for (const { names } of tables) expect(names).toEqual(["cs-bytes", "sc-bytes", "s-port"]);
    const sent = tables.flatMap((table) => table.column("sc-bytes").toArray());
    expect([sent.length, sent.findIndex((cell, row) => cell !== BigInt(2 * row))]).toEqual([count, -1]);
  }
  await expect(readTable(path, { range: { start: splits[1].range.start, end: splits[1].range.end } })).rejects.toThrow(
    /planSplits/,
  );
}, 30_000);
