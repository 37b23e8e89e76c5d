import { execFileSync } from "node:child_process";
import { delimiter, join } from "node:path";
import { expect, inject, test } from "vitest";
import { tableIn } from "../support/columnar.js";
import { folder, ROOT, saved } from "../support/files.js";

const PYTHON = process.env.DASK_PYTHON ?? "/usr/bin/python3";

test.each(["arrow", "parquet"])(
  "two Dask workers write %s from a file whose quoted line breaks look like rows",
  (to) => {
    const rows = Array.from({ length: 60_000 }, (_, row) => [
      2n ** 60n + BigInt(row),
      `x\n${row},y,1\n2,z`,
      row % 1000,
    ]);
    rows.at(-1)[2] = 0.5;
    const file = saved(
      "rows.csv",
      `id,note,price\n${rows.map(([id, note, price]) => `${id},"${note}",${price}\n`).join("")}`,
    );

    const PATH = `${join(inject("project"), "node_modules/.bin")}${delimiter}${process.env.PATH}`;
    const args = [join(ROOT, "examples/dask/convert.py"), file, join(folder, "out"), "--parts", "7", "--to", to];
    const printed = execFileSync(PYTHON, args, { cwd: folder, env: { ...process.env, PATH }, timeout: 200_000 });
    const parts = String(printed).trim().split("\n").map(JSON.parse);

    const workers = new Set(parts.map(({ worker }) => worker));
    expect([parts.length, ...[...workers].map((address) => new URL(address).hostname)]).toEqual([
      7,
      "127.0.0.1",
      "127.0.0.1",
    ]);
    const tables = parts.map(({ output }) => tableIn(output));
    expect(parts.filter(({ output }) => !output.endsWith(`.${to}`))).toEqual([]);
    expect(new Set(tables.map(({ schema }) => schema.fields.join()))).toEqual(
      new Set(["id: Int64,note: Utf8,price: Float64"]),
    );
    expect(tables.flatMap((table) => table.toArray().map((row) => row.toArray()))).toEqual(rows);
    expect(parts.reduce((sum, { columns }) => sum + BigInt(columns[0].sum), 0n)).toBe(
      rows.reduce((sum, [id]) => sum + id, 0n),
    );
  },
);
