// Compiled, not run: the types that a user's compiler sees.

import type { Table } from "numlane";
import {
  aggregate,
  convert,
  parse,
  parseOne,
  parseStream,
  parseTable,
  parseTableStream,
  summarize,
  tryParse,
} from "numlane";
import { toArrow } from "numlane/arrow";
import { aggregateFile, hash, planSplits, readTable } from "numlane/node";
import { expectTypeOf } from "vitest";

expectTypeOf(parse("", "int64").values).toEqualTypeOf<BigInt64Array>();
expectTypeOf(parse("", "decimal").get(0)).toEqualTypeOf<string | null>();
expectTypeOf(parse("", "decimal").scale).toEqualTypeOf<number>();
expectTypeOf(parseOne("", "bool")).toEqualTypeOf<boolean>();
expectTypeOf(tryParse("", "uint16") ?? 8080).toEqualTypeOf<number>();
expectTypeOf(summarize(parse("", "int32")).sum).toEqualTypeOf<bigint>();
expectTypeOf(convert(parse("", "int32"), "float32").values).toEqualTypeOf<Float32Array>();
expectTypeOf(hash(parse("", "string"), "crc32").values).toEqualTypeOf<Int32Array>();

const inferred = parse("", "auto");
if (inferred.type === "float64") expectTypeOf(inferred.values).toEqualTypeOf<Float64Array>();
for await (const batch of parseStream([""], "uint8")) expectTypeOf(batch.values).toEqualTypeOf<Uint8Array>();

const table = parseTable("", { types: { id: "uint64", price: { type: "decimal", scale: 2 } } });
expectTypeOf(table.column("id").values).toEqualTypeOf<BigUint64Array>();
expectTypeOf(table.toObjects()[0].price).toEqualTypeOf<string | null>();
expectTypeOf(toArrow(table).numRows).toEqualTypeOf<number>();
expectTypeOf(table.toObjects({ plain: true })[0].id).toEqualTypeOf<number | string | null>();
expectTypeOf(parse("", "timestamp").toArray({ plain: true })).toEqualTypeOf<(Date | null)[]>();
expectTypeOf(inferred.toArray({ plain: true })[0]).toEqualTypeOf<number | string | boolean | null>();
expectTypeOf(table.column("other").toArray()[0]).toEqualTypeOf<number | bigint | string | boolean | null>();
expectTypeOf(table.toMatrix("float32").values).toEqualTypeOf<Float32Array>();
expectTypeOf(table).toExtend<Table>();
for await (const log of parseTableStream([""], { format: "combined" })) {
  expectTypeOf(log.column("status").values).toEqualTypeOf<Uint16Array>();
}
expectTypeOf((await readTable("", { types: { n: "int16" } })).column("n").values).toEqualTypeOf<Int16Array>();
expectTypeOf((await readTable("", (await planSplits("", 2))[0])).rowCount).toEqualTypeOf<number>();

// @ts-expect-error: no such type
parse("", "int");
// @ts-expect-error: no such option
parse("", "int8", { seperator: "," });

const sales = parseTable("", { types: { shop: "category", price: "decimal", units: "int16" } });
const byShop = aggregate(sales, { by: "shop", stats: { price: ["sum", "p99.9"], units: ["max", "sum"] } });
expectTypeOf(byShop.column("shop").type).toEqualTypeOf<"category">();
expectTypeOf(byShop.column("units_max").values).toEqualTypeOf<Int16Array>();
expectTypeOf(byShop.toObjects()[0].price_sum).toEqualTypeOf<string | null>();
expectTypeOf(byShop.toObjects()[0].units_sum).toEqualTypeOf<bigint | null>();
expectTypeOf(byShop.column("price_p99.9").get(0)).toEqualTypeOf<number | null>();
const byPrice = aggregate(sales, { stats: { shop: "distinct", price: "median" } });
expectTypeOf(byPrice.column("shop_distinct").get(0)).toEqualTypeOf<number | null>();
expectTypeOf(byPrice.column("price_median").type).toEqualTypeOf<"float64">();
const byMinute = await aggregateFile("", { by: ["path", { column: "time", every: "1m" }] });
expectTypeOf(byMinute.column("time").type).toEqualTypeOf<"timestamp">();
expectTypeOf(byMinute.column("rows").get(0)).toEqualTypeOf<number | null>();
