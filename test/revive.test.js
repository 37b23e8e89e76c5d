import { expect, test } from "vitest";
import { aggregate, parse, parseTable, parseTableStream, revive, summarize, transferables } from "../dist/index.js";
import { readTable } from "../dist/node.js";
import { saved } from "./support/files.js";
import { collect } from "./support/helpers.js";

const TEXT = "kind,name,price,at,big,ok\nb,Zoë,1.50,2024-02-29,1e30,true\na,,x,,2,false\nb,c,3,2024-03-01,3,\n";
const types = ["category", "string", "decimal", { type: "timestamp", unit: "s" }, "bigint", "bool"];
const ROWS = [
  { kind: "b", name: "Zoë", price: "1.50", at: 1709164800n, big: 10n ** 30n, ok: true },
  { kind: "a", name: null, price: null, at: null, big: 2n, ok: false },
  { kind: "b", name: "c", price: "3.00", at: 1709251200n, big: 3n, ok: null },
];
const moved = (result) => revive(structuredClone(result, { transfer: transferables(result) }));

test("a table is whole again, and its buffers were moved", () => {
  const table = parseTable(TEXT, { types });
  const copy = moved(table);
  expect(copy.toObjects()).toEqual(ROWS);
  expect([copy.errorCount, copy.errors[0], copy.problems[0].text, copy.column("at").unit]).toEqual([1, 2, "x", "s"]);
  expect(summarize(copy.column("price")).sum).toBe("4.50");
  expect(aggregate(copy, { by: "kind" }).column("rows").toArray()).toEqual([2, 1]);
  expect(table.column("name").values.bytes.byteLength).toBe(0);
  expect(() => revive(table)).toThrow(/transferred/);
  expect(moved(copy).toObjects()).toEqual(ROWS);
});

test("a category keeps its dictionary", () => {
  const column = revive(structuredClone(parse("b\na\nb", "category")));
  expect([column.dictionary.join(), column.toArray().join()]).toEqual(["b,a", "b,a,b"]);
});

test("moving one result leaves the others, and later calls, as they are", async () => {
  const body = TEXT.slice(TEXT.indexOf("\n") + 1);
  const stated = { types, header: true, delimiter: ",", skipRows: 0, decimal: "." };
  const results = [
    ...(await collect(parseTableStream([TEXT, body, body], stated))),
    await readTable(saved("revive.csv", TEXT), { types }),
    parseTable(TEXT, { types }),
  ];
  expect(results.flatMap((table) => moved(table).toObjects())).toEqual(Array(5).fill(ROWS).flat());
  expect(parseTable(TEXT, { types }).toObjects()).toEqual(ROWS);
});

test("shared memory is not listed, and other things are refused", () => {
  const into = new Int32Array(new SharedArrayBuffer(8));
  expect(moved(parse("1\n2", "int32", { into })).toArray()).toEqual([1, 2]);
  for (const other of [null, {}, JSON.parse(JSON.stringify(parse("1", "int32")))])
    expect(() => revive(other)).toThrow(/a column or a table/);
});
