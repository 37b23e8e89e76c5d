import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ParquetFile } from "parquet-wasm/node";
import { expect, test } from "vitest";
import { lines } from "../../bench/random.js";
import { convertFile } from "../../dist/node.js";
import { inChild, MB } from "../bounds/child.js";
import { tableIn } from "../support/columnar.js";
import { CLI, folder, node, saved } from "../support/files.js";

const OUTPUT = join(folder, "out.parquet");
const onLinux = test.runIf(process.platform === "linux");

const cellAt = (row, column) => ((row * 7919 + column * 31) % 1000) + 0.5;
function grid(columns, rows) {
  const each = (cell) => Array.from({ length: columns }, (_, column) => cell(column)).join();
  const text = lines(rows, (_, row) => each((column) => cellAt(row, column)), { header: each((at) => `c${at}`) });
  return saved(`${columns}x${rows}.csv`, text);
}

async function expectOneGroupOf(columns, rows) {
  const file = await ParquetFile.fromFile(new Blob([readFileSync(OUTPUT)]));
  const table = tableIn(OUTPUT);
  expect([file.metadata().numRowGroups(), table.numCols, table.numRows]).toEqual([1, columns, rows]);
  const isRight = (column) =>
    table
      .getChildAt(column)
      .toArray()
      .every((value, row) => value === cellAt(row, column));
  expect(table.schema.fields.filter((_, column) => !isRight(column))).toEqual([]);
}

/** As float64, it takes 160 MB. */
const WIDE = grid(500, 40_000);

test("16,384 columns read back", async () => {
  await convertFile(grid(16_384, 150), OUTPUT);
  await expectOneGroupOf(16_384, 150);
});

test("a wide table is one row group, though that is larger than the memory used", async () => {
  const job = async ({ convertFile, peak }, [input, output]) => {
    await convertFile(input, output, { threads: 1 });
    return peak();
  };
  expect(inChild(job, [WIDE, OUTPUT]) / MB).toBeLessThan(100);
  await expectOneGroupOf(500, 40_000);
});

test.each([
  ["large batches", 1_200_000, 1],
  ["batches that are joined", 12_000, 120],
])("the bytes do not depend on the threads, with %s", async (_, rows, repeats) => {
  const cells = (random, row) => `${random.pick(["", row])},t${random.between(0, row >> 12)},${random.digits(1, 6)}x`;
  const each = (cell) => Array.from({ length: repeats }, (_, at) => cell(at)).join();
  const header = each((at) => `n${at},town${at},text${at}`);
  const path = saved(
    "in.csv",
    lines(rows, (random, row) => each(() => cells(random, row)), { header }),
  );
  const files = [];
  for (const threads of [1, 2, 3]) {
    await convertFile(path, OUTPUT, { threads, types: { town0: "category" } });
    files.push(readFileSync(OUTPUT));
  }
  expect(files.map((file) => file.equals(files[0]))).toEqual([true, true, true]);
  expect(tableIn(OUTPUT).numRows).toBe(rows);
});

test("a missing temporary folder is named, and leaves no output", () => {
  const [TMPDIR, output] = [join(folder, "absent"), join(folder, "lost.parquet")];
  const { status, stderr } = node([CLI, "convert", WIDE, "-o", output], {
    env: { ...process.env, TMPDIR, TEMP: TMPDIR },
  });
  expect([status, existsSync(output)]).toEqual([2, false]);
  expect(stderr).toContain(`needs a temporary file in ${TMPDIR}`);
});

onLinux("a conversion that fails late leaves no temporary file open", () => {
  const path = saved("bad.csv", Buffer.concat([readFileSync(grid(500, 8000)), Buffer.from("short\n")]));
  const job = async ({ fs, convertFile }, [input, output]) => {
    const failing = () => convertFile(input, output, { threads: 1, onError: "throw" }).catch(({ name }) => name);
    await failing();
    const before = fs.readdirSync("/proc/self/fd").length;
    return [await failing(), fs.readdirSync("/proc/self/fd").length - before];
  };
  expect(inChild(job, [path, OUTPUT])).toEqual(["ParseError", 0]);
});

onLinux("the address space of one WebAssembly memory is enough", async () => {
  const command = [process.execPath, CLI, "convert", grid(500, 8000), "--threads", "1", "-o", OUTPUT];
  const { status, stderr } = spawnSync("bash", ["-c", 'ulimit -v 16000000 && exec "$@"', "-", ...command]);
  expect(status, String(stderr)).toBe(0);
  await expectOneGroupOf(500, 8000);
});
