// A program that uses what the second release added. It is compiled, not run, and must never need a change.
import type { AggregateSpec, Column, Problem, Table, TableOptions, TokenOptions } from "numlane";
import { aggregate, ParseError, parse, parseTable, parseTableStream, revive, transferables, tryParse } from "numlane";
import type { AggregateOptions, ConvertOptions, Split } from "numlane/node";
import { aggregateFile, convertFile, hash, readTable, readTableStream } from "numlane/node";

/** `typeOf(value).is<T>(true)` compiles when each type can stand for the other. */
declare function typeOf<A>(value: A): {
  is<B>(same: 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false): void;
};

const spellings = { percent: true, trueValues: ["yes"], falseValues: ["no"] };
const tokenOptions: TokenOptions[] = [
  { ...spellings, symbol: "$", unwrap: true },
  ...(["basic", "full"] as const).map((infer) => ({ infer })),
  ...(["dmy", "mdy", "ymd"] as const).map((dateOrder) => ({ dateOrder })),
  ...(["s", "ms", "us", "ns"] as const).map((epoch) => ({ epoch })),
];
const formats = ["vhost_combined", "apache", "w3c", "alb", "s3", "haproxy", "ingress-nginx", "envoy"] as const;
const tableOptions: TableOptions[] = [
  { percent: true, trueValues: ["yes"], falseValues: ["no"], symbol: "$", unwrap: true, infer: "full" },
  { dateOrder: "dmy", epoch: "s", escape: "\\", skipFooter: 1, delimiter: "::" },
  { escape: null, types: { a: { type: "duration", epoch: "s" }, b: { percent: true, symbol: "€" } } },
  ...formats.map((format) => ({ format })),
  ...(["cri", "syslog", "time", null] as const).map((prefix) => ({ prefix })),
];
parse("", "auto", tokenOptions[0]) satisfies Column;
typeOf(tryParse("", "float64", { ...spellings, dateOrder: "mdy", epoch: "ms" })).is<number | null>(true);
const inferred = parse("", "auto", { infer: "full" });
if (inferred.type === "timestamp" || inferred.type === "duration") typeOf(inferred.values).is<BigInt64Array>(true);
typeOf(parseTable("", { format: "vhost_combined" }).column("status")).is<Column<"uint16">>(true);
typeOf(hash(parse("", "string"), "lrc")).is<Column<"int32">>(true);

const types = {
  city: "category",
  day: "timestamp",
  took: "duration",
  id: "int64",
  price: "decimal",
  x: "float32",
} as const;
const sales = parseTable("", { types });
const [plain] = sales.toObjects({ plain: true });
typeOf(plain.day).is<Date | null>(true);
typeOf(plain.took).is<number | null>(true);
typeOf([plain.id, plain.price]).is<(number | string | null)[]>(true);
typeOf(sales.toObjects({ plain: false })[0].id).is<bigint | null>(true);
typeOf(sales.column("day").toArray({ plain: true })).is<(Date | null)[]>(true);
typeOf(sales.toMatrix().values).is<Float64Array>(true);
typeOf(sales.toMatrix("float32").values).is<Float32Array>(true);
typeOf(sales.toMatrix("float64").shape).is<[number, number]>(true);

typeOf(transferables(sales)).is<ArrayBuffer[]>(true);
typeOf(revive(structuredClone(sales)).column("id")).is<Column<"int64">>(true);
declare const message: unknown;
revive(message) satisfies Table;
typeOf(revive<Column<"int8">>(message)).is<Column<"int8">>(true);

const specs: AggregateSpec[] = [
  {},
  { by: "a", stats: { b: "sum" }, maxGroups: 9 },
  { by: ["a", { column: "b" }, { column: "t", every: "5m" }] },
  { stats: { b: ["count", "errors", "sum", "min", "max", "mean", "p50", "p99.9"] } },
];
aggregate(sales, specs[0]) satisfies Table;
const groups = aggregate(sales, {
  by: ["city", { column: "day", every: "1d" }],
  stats: { id: ["count", "sum", "min", "mean", "p95"], price: ["sum"], x: ["sum", "max"], took: ["p50"] },
});
const [group] = groups.toObjects();
typeOf([group.rows, group.id_count, group.id_mean, group.id_p95, group.x_sum]).is<(number | null)[]>(true);
typeOf([group.day, group.id_sum, group.id_min, group.took_p50]).is<(bigint | null)[]>(true);
typeOf([group.city, group.price_sum]).is<(string | null)[]>(true);
typeOf(groups.column("x_max")).is<Column<"float32">>(true);
aggregate(parseTableStream([""], tableOptions[0]), specs[0]) satisfies Promise<Table>;

const paths = ["a.csv", new URL("file:///b.csv")];
const aggregateOptions: AggregateOptions = { ...tableOptions[0], threads: 2, maxGroups: 9 };
(await aggregateFile("a.csv", specs[0], aggregateOptions)) satisfies Table;
const extremes = await aggregateFile(paths, { stats: { id: ["max"] } }, { types });
typeOf(extremes.column("id_max")).is<Column<"int64">>(true);

typeOf((await readTable(paths, { types })).column("price")).is<Column<"decimal">>(true);
for await (const batch of readTableStream(paths)) batch satisfies Table;
const problem: Problem = { index: 0, code: "row", text: "", offset: 0, line: 1, message: "", file: "a.csv" };
typeOf(new ParseError(problem).file).is<string | undefined>(true);
({ range: { start: 0, end: 1, fields: "date time" } }) satisfies Split;

const convertOptions: ConvertOptions[] = [
  { ...tableOptions[0], threads: 2, rejects: "bad.csv", rawText: true },
  { rejects: new URL("file:///bad.csv") },
  ...(["arrow", "parquet", "csv", "jsonl"] as const).map((to) => ({ to })),
];
await convertFile("a.csv", new URL("file:///a.arrow"));
const { rows, rejected, notes } = await convertFile(paths, "a.parquet", convertOptions[0]);
typeOf([rows, rejected]).is<number[]>(true);
typeOf(notes).is<readonly string[]>(true);
