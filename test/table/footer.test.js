// skipFooter, and the note on totals. Workers start from the bundle, so this runs on it.
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { parseTable, parseTableStream } from "../../dist/index.js";
import { planSplits, readTable, readTableStream } from "../../dist/node.js";
import { numlane, saved } from "../support/files.js";
import { bytes, collect, cutEvery, joinedOutcomes, tableOutcomes } from "../support/helpers.js";

const STATED = { delimiter: ",", header: true, skipRows: 0, decimal: "." };

async function everyWay(text, options) {
  const input = bytes(text);
  const path = saved("footer.csv", input);
  const wide = saved("wide.csv", Buffer.from(`\ufeff${text}`, "utf16le"));
  const inSplits = async (file) => {
    const splits = JSON.parse(JSON.stringify(await planSplits(file, 3, options)));
    return Promise.all(splits.map((split) => readTable(file, split)));
  };
  const chunks = (size) => cutEvery(input, size + (input.length >> 8));
  return Object.entries({
    whole: [parseTable(input, options)],
    sampled: await collect(parseTableStream(chunks(7), options)),
    unsampled: await collect(parseTableStream(chunks(1), { ...STATED, ...options })),
    threads: [await readTable(path, { ...options, threads: 2 })],
    batches: await collect(readTableStream(path, options)),
    gzip: [await readTable(saved("footer.gz", gzipSync(input, { level: 1 })), options)],
    splits: await inSplits(path),
    "UTF-16 splits": await inSplits(wide),
  });
}

const notesOf = (tables) => tables.flatMap(({ notes }) => notes);
const ROWS = "item,qty\na,1\nb,2\n";
const CELLS = { item: ["a", "b"], qty: [1, 2] };

test.each([
  ["totals", `${ROWS}Total,3.5\n`, { skipFooter: 1 }],
  ["no last line end", `${ROWS}Total,3\nthe end`, { skipFooter: 2 }],
  ["blank lines and comments", `${ROWS}\nx\n \n# it"s\ny\n\n#z\n`, { skipFooter: 2, comment: "#" }],
  ["CRLF", `${ROWS}x\n\ny\n`.replaceAll("\n", "\r\n"), { skipFooter: 2 }],
  ["CR", `${ROWS}x\n\ny\n`.replaceAll("\n", "\r"), { skipFooter: 2 }],
  ["stray quotes", `${ROWS}"Source: us\n"Printed today\nup to 12" x\n`, { skipFooter: 3 }],
  ["a record of several lines", `${ROWS}x\n"one\ntwo ""2""\n\nthree",4\n`, { skipFooter: 2 }],
  ["another delimiter", `${ROWS}${"a;b;1,5;d\n".repeat(9)}`, { skipFooter: 9 }],
  ["many records", ROWS + "some words\n".repeat(20_000), { skipFooter: 20_000 }],
  ["maxRows beyond the rows", `${ROWS}x\ny\n`, { skipFooter: 2, maxRows: 3 }],
  ["maxRows before the footer", `${ROWS}c,3\nx\n`, { skipFooter: 1, maxRows: 2 }],
  [
    "a stray quote after a quoted line end",
    'item,qty\na,1\nb,"2\n"\nsize 5"\n',
    { skipFooter: 1, types: "string" },
    { item: ["a", "b"], qty: ["1", "2\n"] },
  ],
  ["more records than there are", ROWS, { skipFooter: 9, header: true }, { item: [], qty: [] }],
])("a skipped footer leaves no trace, however it is read, with %s", async (_, text, options, cells = CELLS) => {
  for (const [way, tables] of await everyWay(text, options)) {
    expect([way, joinedOutcomes(tables), notesOf(tables)]).toEqual([way, cells, []]);
  }
});

test("a large file has its footer left out, or its totals noted, on threads", async () => {
  const rows = Array.from({ length: 20_000 }, (_, row) => `${"x".repeat(200)},${row}\n`).join("");
  const path = saved("large.csv", `item,qty\n${rows}Total,0.5\n`);
  const table = await readTable(path, { skipFooter: 1, threads: 3 });
  expect([table.rowCount, table.column("qty").type, table.notes]).toEqual([20_000, "int32", []]);
  expect((await readTable(path, { threads: 3 })).notes).toEqual([expect.stringMatching(/^Line 20002 .*skipFooter: 1/)]);
});

test("a stream holds back only the footer's length", async () => {
  let given = 0;
  function* lines() {
    yield "item,qty\n";
    while (given < 20) yield `a,${given++}\n`;
  }
  const lags = [];
  for await (const { start, rowCount } of parseTableStream(lines(), { ...STATED, skipFooter: 2 })) {
    lags.push(given - start - rowCount);
  }
  expect(lags).toEqual(Array(18).fill(2));
});

test("a saved schema keeps skipFooter", () => {
  const text = `${ROWS}Total,3\n`;
  const schema = JSON.parse(numlane(["schema", saved("schema.csv", text), "--skip-footer", "1"]).stdout);
  expect(tableOutcomes(parseTable(text, schema))).toEqual(CELLS);
});

test.each(["Total,3\n", "TOTALS:,3", '"Grand total","3"\r\n\r\n', "Insgesamt,3\n\n\n", "合計,3\n", "Sum,3\r"])(
  "the last row %j gets one note on skipFooter",
  async (row) => {
    for (const [way, tables] of await everyWay(ROWS + row, {})) {
      expect([way, notesOf(tables)]).toEqual([way, [expect.stringMatching(/^Line 4 .*skipFooter: 1/)]]);
    }
  },
);

test.each([
  [`${ROWS}Total Recall,1990\n`, {}],
  [`${ROWS}Total,3\nc,4\n`, {}],
  ["sex,n\nMen,1\nTotal,1\nMen,2\nTotal,2\n", {}],
  ["firm,land,n\nShell,UK,1\nTotal,France,2\n", {}],
  ["item,qty\nTotal,3\n", {}],
  [`${ROWS}Total,3\n`, { skipFooter: 0 }],
  [`${ROWS}Total,3\n`, { maxRows: 2 }],
])("the last row of %j with %j gets no note on totals", async (text, options) => {
  for (const [way, tables] of await everyWay(text, options)) expect([way, notesOf(tables)]).toEqual([way, []]);
});
