// A program written against the first release. It is compiled, not run, and must never need a change.
import type { Table as ArrowTable } from "apache-arrow";
import type { Column, ColumnType, Problem, Summary, Table, TableOptions, TokenOptions } from "numlane";
import * as numlane from "numlane";
import { toArrow, toIPC } from "numlane/arrow";
import { type FileOptions, hash, planSplits, readTable, readTableStream, type Split } from "numlane/node";

const { convert, format, inferType, init, ParseError, parse, parseOne, parseStream } = numlane;
const { parseTable, parseTableStream, summarize, tryParse } = numlane;

/** `typeOf(value).is<T>(true)` compiles when each type can stand for the other. */
declare function typeOf<A>(value: A): {
  is<B>(same: 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false): void;
};

type Holds<T extends ColumnType> = [Column<T>["values"], NonNullable<ReturnType<Column<T>["get"]>>];
type Held = {
  int8: [Int8Array, number];
  int16: [Int16Array, number];
  int32: [Int32Array, number];
  int64: [BigInt64Array, bigint];
  uint8: [Uint8Array, number];
  uint16: [Uint16Array, number];
  uint32: [Uint32Array, number];
  uint64: [BigUint64Array, bigint];
  bigint: [bigint[], bigint];
  float32: [Float32Array, number];
  float64: [Float64Array, number];
  decimal: [BigInt64Array, string];
  bigdecimal: [bigint[], string];
  bool: [Uint8Array, boolean];
  timestamp: [BigInt64Array, bigint];
  duration: [BigInt64Array, bigint];
  string: [{ bytes: Uint8Array; offsets: Int32Array }, string];
  category: [Int32Array, string];
};
// Later releases may add types, and codes of problems.
declare const held: { [T in keyof Held]: Holds<T> };
typeOf(held).is<Held>(true);

const grammar = { missing: ["NA", -99, 1n], radix: 16, alphabet: "01", locale: "de", decimal: ",", group: "." };
const shared = { ...grammar, scale: 2, sortable: true, maxProblems: 1, comment: "#", encoding: "latin1" };
const tokenOptions: TokenOptions[] = [
  { ...shared, separator: ",", into: new Int32Array(1), maxRecordBytes: 9, signal: AbortSignal.abort() },
  ...(["lenient", "strict", "literal", "accounting"] as const).map((syntax) => ({ syntax })),
  ...(["exact", "trunc", "floor", "ceil", "halfExpand", "halfEven"] as const).map((round) => ({ round })),
  ...(["s", "ms", "us", "ns"] as const).map((unit) => ({ unit })),
  ...(["flag", "throw"] as const).map((onError) => ({ onError })),
  ...[0, 0n, false].map((fill) => ({ fill })),
];
const tableOptions: TableOptions[] = [
  { ...shared, delimiter: ";", quote: "'", header: true, ragged: "flag", trim: true, emptyRows: "keep" },
  { quote: null, header: ["a"], ragged: "keep", emptyRows: "skip", skipRows: 1, maxRows: 2, columns: ["a", 1] },
  { pattern: "$status", types: { a: "auto", b: { type: "int32", radix: 2, into: new Int32Array(1) } } },
  { types: ["int8", { scale: 1 }], syntax: "strict", round: "ceil", unit: "s", fill: 0, onError: "throw" },
  { types: "string", maxRecordBytes: 9, signal: AbortSignal.abort() },
  ...(["csv", "combined", "nginx", "logfmt", "jsonl"] as const).map((name) => ({ format: name })),
];
const fileOptions: FileOptions = {
  ...tableOptions[0],
  threads: 2,
  range: { start: 0, end: 9, line: 1, keys: ["a"] },
  onProgress: ({ bytesRead, totalBytes, rows }) => typeOf([bytesRead, totalBytes, rows]).is<number[]>(true),
};

const bytes = new Uint8Array(0);
for (const input of ["", bytes, new ArrayBuffer(0), ["1", null], { bytes, offsets: new Int32Array(1) }]) {
  typeOf(parse(input, "int64", tokenOptions[0])).is<Column<"int64">>(true);
}
const ids = parse("", "int64");
typeOf([ids.start, ids.length, ids.errorCount, ids.missingCount, parse("", "decimal").scale]).is<number[]>(true);
typeOf([ids.errors, ids.validity]).is<Uint8Array[]>(true);
typeOf(ids.toArray()).is<(bigint | null)[]>(true);
typeOf([...ids]).is<(bigint | null)[]>(true);
typeOf(ids.problems).is<readonly Problem[]>(true);
typeOf(ids.notes).is<readonly string[]>(true);
typeOf(parse("", "timestamp").unit).is<"s" | "ms" | "us" | "ns">(true);
typeOf(parse("", "category").dictionary).is<readonly string[]>(true);
const inferred = parse("", "auto");
typeOf(inferred.type).is<"bool" | "int32" | "int64" | "bigint" | "float64" | "string">(true);
if (inferred.type === "float64") typeOf(inferred.values).is<Float64Array>(true);
for await (const batch of parseStream(["", bytes], "uint8", tokenOptions[0])) typeOf(batch).is<Column<"uint8">>(true);

typeOf(parseOne("", "bool", grammar)).is<boolean>(true);
typeOf(parseOne("", "auto")).is<boolean | number | bigint | string>(true);
for (const text of ["", null, undefined]) typeOf(tryParse(text, "decimal", grammar)).is<string | null>(true);
inferType("", grammar) satisfies ColumnType | null;
typeOf(convert(ids, "float32", { round: "ceil" })).is<Column<"float32">>(true);
typeOf(format(ids, { radix: 2, alphabet: "01", separator: ",", sortable: true })).is<Uint8Array>(true);
for (const name of ["crc32", "java", "md5"] as const) typeOf(hash(ids, name)).is<Column<"int32">>(true);
const summary: Summary<"int64"> = { count: 1, missing: 0, errors: 0, min: 1n, max: null, sum: 1n, mean: null };
typeOf(summarize(ids)).is<typeof summary>(true);
typeOf(summarize(ids).sum).is<bigint>(true);
typeOf(summarize(parse("", "decimal")).sum).is<string>(true);
typeOf(summarize(parse("", "float32")).min).is<number | null>(true);
init();
init(new WebAssembly.Module(bytes));

const problem: Problem = { index: 0, code: "row", text: "", offset: 0, line: 1, message: "" };
const error = new ParseError({ ...problem, exact: 1n, column: "a" });
error satisfies Error & Problem;
["syntax", "overflow", "inexact", "encoding", "row", "limit"] satisfies (typeof error.code)[];
error.code satisfies string;
typeOf(error.exact).is<bigint | undefined>(true);
typeOf(error.column).is<string | undefined>(true);

const sales = parseTable(bytes, { types: { price: "decimal", id: { type: "int64" } } });
const table: Table = sales;
sales satisfies Table<{ price: "decimal"; id: "int64" }>;
typeOf(sales.column("price")).is<Column<"decimal">>(true);
typeOf(sales.toObjects()[0].id).is<bigint | null>(true);
typeOf(table.toObjects()[0].other).is<boolean | number | bigint | string | null>(true);
typeOf([table.column(0), table.column("a"), ...table.columns]).is<Column[]>(true);
typeOf([table.start, table.rowCount, table.errorCount]).is<number[]>(true);
typeOf([table.names, table.notes]).is<(readonly string[])[]>(true);
typeOf(table.errors).is<Uint8Array>(true);
typeOf(table.problems).is<readonly Problem[]>(true);
typeOf(parseTable("", { format: "combined" }).column("status")).is<Column<"uint16">>(true);
typeOf(parseTable("", { types: "float32" }).column("a")).is<Column<"float32">>(true);
for await (const batch of parseTableStream(new Blob([]).stream(), tableOptions[0])) batch satisfies Table;

typeOf((await readTable("a.csv", { types: { n: "int8" }, threads: 2 })).column("n")).is<Column<"int8">>(true);
for await (const batch of readTableStream(new URL("file:///a.csv"), fileOptions)) batch satisfies Table;
const splits = await planSplits("a.csv", 2, fileOptions);
typeOf(splits).is<Split[]>(true);
typeOf(splits[0].range.end).is<number>(true);
(await readTable("a.csv", splits[0])) satisfies Table;
({ range: { start: 0, end: 1 } }) satisfies Split;
typeOf(toArrow(sales)).is<ArrowTable>(true);
typeOf(toIPC(table)).is<Uint8Array>(true);
