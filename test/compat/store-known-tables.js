// Writes known-tables.json.br from the generator in a checkout of the second release. The tables are stored because
// the generator goes on changing, while a record holds only for the bytes that its release read.
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { brotliCompressSync } from "node:zlib";

const SEEDS = 1500;
/** Longer tables would be most of the file, and detection finds them the easiest. */
const MOST_ROWS = 30;

if (process.argv.length !== 3) {
  console.error("usage: node test/compat/store-known-tables.js FOLDER_OF_THE_SECOND_RELEASE");
  process.exit(2);
}

const { savedFile } = await import(pathToFileURL(resolve(process.argv[2], "test/saved-tables/saved-file.js")));
const tables = Array.from({ length: SEEDS }, (_, at) => savedFile(at + 1))
  .filter(({ rows }) => rows.length <= MOST_ROWS)
  .map(({ seed, bytes, names, rows, options }) => ({
    seed,
    latin1: bytes.toString("latin1"),
    hasHeader: options.header.header,
    names,
    rows: rows.map((row) => row.map(({ text, value, isGap }) => (isGap ? null : (value ?? text)))),
  }));
writeFileSync(new URL("known-tables.json.br", import.meta.url), brotliCompressSync(JSON.stringify(tables)));
console.log(`stored ${tables.length} tables`);
