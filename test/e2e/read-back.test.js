// DuckDB and Polars read what convert writes. Arrow goes to Polars alone, as DuckDB needs an extension for it.
// Parquet also goes to pyarrow.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { seeded } from "../../bench/random.js";
import { folder, node, ROOT, saved } from "../support/files.js";
import { byValue, csvOf, expectValues, shapedTable } from "../support/shaped-table.js";

const PYARROW_PYTHON = process.env.PYARROW_PYTHON ?? "python3";

const peer = createRequire(join(ROOT, "bench/package.json"));
const pl = peer("nodejs-polars");
const duckdb = await (await peer("@duckdb/node-api").DuckDBInstance.create(":memory:")).connect();
const query = async (sql) => (await duckdb.runAndReadAll(sql)).getColumns();

const random = seeded(12);
const bits = (count) =>
  BigInt.asUintN(
    count,
    [0, 1, 2, 3].reduce((high) => (high << 32n) | BigInt(random.word()), 0n),
  );
const between = (low, high) => random.pick([low, high, low + (bits(128) % (high - low)), bits(6)]);
const same = (value) => [String(value), value];

function float(Floats) {
  const [value] = new Floats(Uint32Array.of(random.word(), random.word()).buffer);
  const chosen = random.pick([value, value, value, value, Floats.of(0.1)[0], -0, Infinity, -Infinity, Number.NaN]);
  return [Object.is(chosen, -0) ? "-0" : String(chosen), chosen];
}

function decimal(limit) {
  const units = between(-limit, limit);
  const digits = String(units < 0n ? -units : units).padStart(3, "0");
  return same(`${units < 0n ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`);
}

function timestamp() {
  const milliseconds = random.between(-2e12, 4e12);
  return [new Date(milliseconds).toISOString(), milliseconds];
}

function duration() {
  const milliseconds = random.between(0, 1e9);
  return [`${milliseconds}ms`, milliseconds];
}

const text = (value) => [`"${value.replaceAll('"', '""')}"`, value];
const integers = [8, 16, 32, 64].flatMap((width, index) => {
  const [half, sql] = [1n << BigInt(width - 1), ["TINYINT", "SMALLINT", "INTEGER", "BIGINT"][index]];
  return [
    [`int${width}`, { make: () => same(between(-half, half - 1n)), sql }],
    [`uint${width}`, { make: () => same(between(0n, 2n * half - 1n)), sql: `U${sql}` }],
  ];
});

/** `make` gives a token and its value. `sql` is the type that DuckDB reads text as. */
const COLUMNS = {
  ...Object.fromEntries(integers),
  bigint: { make: () => same(between(1n - 10n ** 38n, 10n ** 38n - 1n)), sql: "DECIMAL(38,0)" },
  float32: { make: () => float(Float32Array), sql: "FLOAT" },
  float64: { make: () => float(Float64Array), sql: "DOUBLE" },
  decimal: { make: () => decimal(10n ** 18n), sql: "DECIMAL(38,2)" },
  bigdecimal: { make: () => decimal(10n ** 37n), sql: "DECIMAL(38,2)" },
  bool: { make: () => same(random.pick([true, false])), sql: "BOOLEAN" },
  timestamp: { make: timestamp, sql: "TIMESTAMPTZ" },
  duration: { make: duration, sql: "TEXT" },
  string: {
    make: () => text(random.pick(["é😀", 'a "b", c', "two\nlines", "\\\t\u0001", `w${bits(40)}`])),
    sql: "TEXT",
  },
  category: { make: () => text(`town ${random.between(0, 3000)}`), sql: "TEXT" },
};
const NAMES = Object.keys(COLUMNS);
const TYPES = ["--options", JSON.stringify({ types: Object.fromEntries(NAMES.map((name) => [name, name])) })];

const rows = Array.from({ length: 20_000 }, () =>
  NAMES.map((name) => (random.between(0, 9) === 0 ? ["", null] : COLUMNS[name].make())),
);
const inputs = [rows.slice(0, 14_000), rows.slice(14_000)].map((part, index) =>
  saved(`in${index}.csv`, [NAMES, ...part.map((row) => row.map(([token]) => token))].join("\n")),
);

/** Brings what an engine gives, which may be text, to the form that `make` has. */
function plain(name, value) {
  if (value === null) return null;
  if (name === "float32") return Math.fround(Number(value));
  if (name === "float64") return Number(value);
  if (name === "timestamp") return typeof value === "string" ? Date.parse(value) : Number(value.micros / 1000n);
  if (name === "duration") return Math.round(/s$/.test(value) ? Number.parseFloat(value) * 1000 : Number(value) / 1e6);
  if (name === "bool") return String(value) === "true";
  return name.includes("int") ? BigInt(String(value)) : String(value);
}

function expectColumn(name, values) {
  const at = NAMES.indexOf(name);
  const wrong = rows.findIndex((row, index) => !Object.is(plain(name, values[index]), row[at][1]));
  expect.soft([name, values.length, values[wrong]], `${rows[wrong]?.[at][0]}`).toEqual([name, rows.length, undefined]);
}

const POLARS = {
  arrow: (path) => pl.readIPC(readFileSync(path)),
  parquet: (path) => pl.readParquet(path),
  csv: (path) => pl.readCSV(path, { inferSchemaLength: 0 }),
  jsonl: (path) => pl.readJSON(readFileSync(path), { format: "lines", inferSchemaLength: 1e6 }),
};

/** The binding would round 64-bit integers to numbers, so all but floats leave it as text. */
function polarsValues(series) {
  const type = series.dtype.variant;
  if (type.startsWith("Float")) return series.toArray();
  if (type !== "Datetime" && type !== "Duration") return series.cast(pl.Utf8).toArray();
  const counts = polarsValues(series.cast(pl.Int64));
  return type === "Duration" ? counts : counts.map((count) => count && { micros: BigInt(count) / 1000n });
}

const sniffedWhole = (to, path) => `read_${to === "csv" ? to : "json"}('${path}', sample_size = -1)`;

describe.each(Object.keys(POLARS))("in %s output,", (to) => {
  const path = join(folder, `out.${to}`);
  const hasDuckDB = to !== "arrow";
  function convert(...args) {
    const command = join(inject("project"), "node_modules/.bin/numlane");
    expect(node([command, "convert", ...args, "--raw-text", "-o", path])).toMatchObject({ status: 0 });
  }

  test.each(["1", "2"])("every type of two files reads back, from %s threads", async (threads) => {
    convert(...inputs, ...TYPES, "--threads", threads);
    const frame = POLARS[to](path);
    // Polars has no way here to state the types of JSON, and takes these for floats.
    const rounded = to === "jsonl" ? ["uint64", "bigint", "decimal", "bigdecimal"] : [];
    for (const name of NAMES) if (!rounded.includes(name)) expectColumn(name, polarsValues(frame.getColumn(name)));
    if (!hasDuckDB) return;
    const columns = `columns = {${NAMES.map((name) => `'${name}': '${COLUMNS[name].sql}'`)}}`;
    const reader = { csv: "read_csv", jsonl: "read_json" }[to];
    const read = await query(reader ? `FROM ${reader}('${path}', ${columns})` : `FROM '${path}'`);
    for (const [index, name] of NAMES.entries()) {
      // DuckDB reads any JSON number that has a point as a double first.
      if (to !== "jsonl" || !name.endsWith("decimal")) expectColumn(name, read[index]);
    }
  });

  test("a type that the last row widens is that of all rows", async () => {
    const numbers = [...Array.from({ length: 400_000 }, (_, row) => row), 0.5];
    convert(saved("late.csv", `n\n${numbers.join("\n")}\n`), "--threads", "2");
    const read = [POLARS[to](path).getColumn("n").toArray()];
    if (hasDuckDB) read.push(...(await query(`FROM ${to === "parquet" ? `'${path}'` : sniffedWhole(to, path)}`)));
    for (const values of read) expect(values.join() === numbers.join()).toBe(true);
  });

  // JSON Lines without rows is an empty file.
  test.runIf(to !== "jsonl")("a header alone gives columns without rows", async () => {
    convert(saved("empty.csv", `${NAMES}\n`), ...TYPES);
    const frame = POLARS[to](path);
    expect([frame.columns, frame.height]).toEqual([NAMES, 0]);
    if (hasDuckDB) expect(await query(`SELECT count(*) FROM '${path}'`)).toEqual([[0n]]);
  });
});

test("DuckDB reads all blocks of a gzipped output", async () => {
  const rows = 500_000;
  const input = saved("numbers.csv", `n\n${Array.from({ length: rows }, (_, n) => n).join("\n")}\n`);
  const output = join(folder, "numbers.csv.gz");
  const command = join(inject("project"), "node_modules/.bin/numlane");
  expect(node([command, "convert", input, "-o", output]).status).toBe(0);
  expect(await query(`SELECT count(*), sum(n) FROM '${output}'`)).toEqual([
    [BigInt(rows)],
    [BigInt((rows * (rows - 1)) / 2)],
  ]);
});

describe("in Parquet, under each encoding,", () => {
  const table = shapedTable(5, 9000);
  // A row group holds at most 4 MiB of one column, so this one makes several.
  const padding = { name: "padding", type: "string", tokens: Array(9000).fill("x".repeat(1200)) };
  const path = join(folder, "shaped.parquet");
  const columnsOf = (sql) => query(sql.replaceAll("FILE", `'${path}'`));

  beforeAll(() => {
    const { text, options } = csvOf([...table, padding]);
    const command = join(inject("project"), "node_modules/.bin/numlane");
    const args = [command, "convert", saved("shaped.csv", text), "--options", JSON.stringify(options), "-o", path];
    expect(node(args)).toMatchObject({ status: 0 });
  });

  test("each physical type has the encodings that it can have, in several row groups", async () => {
    const used = "SELECT DISTINCT type || ' ' || string_split(encodings, ', ')[-1] FROM parquet_metadata(FILE)";
    const others = ["BYTE_ARRAY", "DOUBLE", "FIXED_LEN_BYTE_ARRAY", "FLOAT", "INT32", "INT64"];
    expect(new Set((await columnsOf(used))[0])).toEqual(
      new Set([
        "BOOLEAN PLAIN",
        "INT32 DELTA_BINARY_PACKED",
        "INT64 DELTA_BINARY_PACKED",
        ...others.flatMap((type) => [`${type} PLAIN`, `${type} RLE_DICTIONARY`]),
      ]),
    );
    expect(await columnsOf("SELECT num_row_groups > 2 FROM parquet_file_metadata(FILE)")).toEqual([[true]]);
  });

  test("DuckDB reads every value", async () => {
    const read = await columnsOf("FROM FILE");
    for (const [index, column] of table.entries())
      expectValues(
        column,
        read[index].map((value) => value?.nanos ?? value?.micros ?? value?.value ?? value),
      );
  });

  test("Polars reads every value", () => {
    const frame = pl.readParquet(path);
    for (const column of table) {
      const series = frame.getColumn(column.name);
      const values = polarsValues(["timestamp", "duration"].includes(column.type) ? series.cast(pl.Int64) : series);
      expectValues(column, column.type.endsWith("decimal") ? values.map((text) => text?.replace(".", "")) : values);
    }
  });

  test("DuckDB's filters find the rows that they find without statistics", async () => {
    await columnsOf("CREATE TABLE whole AS FROM FILE");
    for (const { name } of table) {
      const finite = name.startsWith("float") ? `WHERE isfinite(${name})` : "";
      const probes = `SELECT [min(${name}), max(${name}), first(${name})]::TEXT[] FROM whole`;
      const [[{ items }]] = await query(probes);
      const [[{ items: inner }]] = await query(`${probes} ${finite}`);
      const values = new Set([...items, ...inner, ...(finite ? ["0", "-0"] : [])].filter((value) => value !== null));
      const tests = [...values].flatMap((value) => ["=", "<", ">"].map((sign) => `${sign} $$${value}$$`));
      const counts = (source) =>
        columnsOf(
          ["IS NULL", ...tests]
            .map((each) => `SELECT count(*) FROM ${source} WHERE ${name} ${each}`)
            .join(" UNION ALL "),
        );
      expect([name, await counts("FILE")]).toEqual([name, await counts("whole")]);
    }
  });

  test("Polars's filters find the least and the greatest value", () => {
    // The binding has literals only for the types that JavaScript has.
    for (const { name, values } of table.filter(({ type }) => /^(u?int(8|16|32)|float64|string)$/.test(type))) {
      const present = values.filter((value) => value !== null && !Number.isNaN(value)).sort(byValue);
      for (const value of present.length === 0 ? [] : [present[0], present.at(-1)]) {
        const literal = pl.lit(typeof value === "bigint" ? Number(value) : value);
        const found = pl.scanParquet(path).filter(pl.col(name).eq(literal)).select(name).collectSync();
        expect([name, found.height]).toEqual([name, values.filter((each) => each === value).length]);
      }
    }
  });

  test("pyarrow reads every value, and finds the statistics true and its filters right", () => {
    const script = join(ROOT, "test/e2e/read_with_pyarrow.py");
    const { status, stdout, stderr, error } = spawnSync(PYARROW_PYTHON, [script, path], { maxBuffer: 1e9 });
    expect(status, `PYARROW_PYTHON must name a Python with pyarrow. ${error ?? stderr}`).toBe(0);
    const { columns, faults, filters } = JSON.parse(stdout);
    for (const column of table) expectValues(column, columns[column.name]);
    expect(faults).toEqual([]);
    expect(filters).toBeGreaterThan(table.length);
  });
});
