// What every runtime must get right. The callers load the package, each in its own way, and pass it in.
function same(actual, expected) {
  const [got, wanted] = [actual, expected].map((value) =>
    JSON.stringify(value, (_, each) => (typeof each === "bigint" ? `${each}n` : each)),
  );
  if (got !== wanted) throw new Error(`expected ${wanted}, got ${got}`);
}

const SPEC = { by: ["city"], stats: { qty: ["sum"] } };
const SALES = "city,qty\nGraz,2\nLima,NA\nGraz,3\nMalmö,4\n";

exports.checkCore = ({ aggregate, parse, parseTable, summarize }) => {
  same(parse("7\nx\n-128", "int8").toArray(), [7, null, -128]);
  same(parse(new Uint8Array([49, 46, 53]), "float64").toArray(), [1.5]);
  const table = parseTable(SALES);
  same(summarize(table.column("qty")).sum, 9n);
  same(aggregate(table, SPEC).toObjects(), [
    { city: "Graz", rows: 2, qty_sum: 5n },
    { city: "Lima", rows: 1, qty_sum: null },
    { city: "Malmö", rows: 1, qty_sum: 4n },
  ]);
  same(parseTable('{"a":1}\n{"a":2}\n').column("a").toArray(), [1, 2]);
};

exports.checkTokens = (tokens, core) => {
  same(tokens.parse("7\nx", "int8").toArray(), [7, null]);
  for (const name of ["parse", "parseStream", "parseOne", "tryParse", "ParseError", "init"])
    same([name, typeof tokens[name], tokens[name] === core[name]], [name, "function", true]);
};

exports.checkArrow = ({ parseTable }, { toArrow, toIPC }, { tableFromIPC, tableToIPC }) => {
  const table = parseTable(SALES);
  for (const bytes of [toIPC(table), tableToIPC(toArrow(table))])
    same([...tableFromIPC(bytes).getChild("qty")], [2, null, 3, 4]);
};

/** `expected` has the groups of large.csv, counted as it was written. A worker that fails shows as a warning. */
exports.checkFiles = async ({ aggregate }, { aggregateFile, convertFile, hash, readTable }, expected, output) => {
  const groupsOf = (table) => table.toObjects().map(({ city, rows, qty_sum }) => [city, rows, Number(qty_sum)]);
  const table = await readTable("large.csv", { threads: 2 });
  same(groupsOf(aggregate(table, SPEC)), expected);
  same(groupsOf(await aggregateFile("large.csv", SPEC)), expected);
  same(groupsOf(await aggregateFile(["large.csv"], SPEC, { threads: 3 })), expected);
  same((await convertFile("large.csv", output, { threads: 2 })).rows, table.rowCount);
  const small = await readTable("small.csv.gz");
  // The check value of CRC-32, which is that of "123456789".
  same(hash(small.column("id"), "crc32").get(0), 0xcbf43926 | 0);
};
