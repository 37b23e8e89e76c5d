// Groups rows the plain way, with a Map, BigInt and a sort.
import { ok, deepStrictEqual as same } from "node:assert";

export const FAILED = "<failed>";
export const STATS = ["count", "errors", "sum", "min", "max", "mean", "p0", "p50", "p99.9", "p100", "distinct"];

/** The exact sum, rounded once by Number. */
function floatSum(values) {
  const bits = new DataView(new ArrayBuffer(8));
  let units = 0n;
  for (const value of values) {
    bits.setFloat64(0, Math.abs(value));
    const [exponent, fraction] = [bits.getBigUint64(0) >> 52n, BigInt.asUintN(52, bits.getBigUint64(0))];
    const size = exponent === 0n ? fraction : (fraction + 2n ** 52n) << (exponent - 1n);
    units += value < 0 ? -size : size;
  }
  return Number(`${units * 5n ** 1074n}e-1074`);
}

export const cellsOf = (column) =>
  column.toArray().map((cell, row) => ((column.errors[row >> 3] >> (row & 7)) & 1 ? FAILED : cell));

const isNear = (got, wanted, share) => Math.abs(got - wanted) <= Math.abs(wanted) * share;

/** `rows` are `{ keys, value }`, and `table` has STATS of the column "v". Values are bigints in units of `scale`, or floats. */
export function checkGroups(table, rows, scale = 0) {
  const groups = new Map();
  for (const { keys, value } of rows) {
    const id = keys.map((key) => `${typeof key} ${key}`).join("\0");
    if (!groups.has(id)) groups.set(id, { keys, cells: [] });
    groups.get(id).cells.push(value);
  }
  const all = rows.flatMap(({ value }) => (value === null || value === FAILED ? [] : Number(value) / 10 ** scale));
  const range = all.reduce((a, b) => Math.max(a, b), -Infinity) - all.reduce((a, b) => Math.min(a, b), Infinity);
  same(table.rowCount, groups.size);
  const columns = table.columns.map(cellsOf);
  for (const [group, { keys, cells }] of [...groups.values()].entries()) {
    const row = columns.map((column) => column[group]);
    const [length, count, errors, sum, min, max, mean, ...percentiles] = row.slice(keys.length, -1);
    const values = cells.filter((cell) => cell !== null && cell !== FAILED).sort((a, b) => (a < b ? -1 : +(a > b)));
    same(row.slice(0, keys.length), keys);
    same([length, count, errors], [cells.length, values.length, cells.filter((cell) => cell === FAILED).length]);
    same(row.at(-1), new Set(values).size);
    if (values.length === 0) {
      same([sum, min, max, mean, ...percentiles], Array(8).fill(null));
      continue;
    }
    const isFloat = typeof values[0] === "number";
    const total = isFloat ? floatSum(values) : values.reduce((a, b) => a + b);
    const exact = (cell) => (isFloat ? cell : BigInt(String(cell).replace(".", "")));
    same([sum, min, max].map(exact), [total, values[0], values.at(-1)]);
    ok(isNear(mean, Number(total) / 10 ** scale / count, 1e-15), `mean ${mean}`);
    for (const [at, thousandths] of [0, 500, 999, 1000].entries()) {
      const wanted = Number(values[Math.max(Math.ceil((thousandths * count) / 1000), 1) - 1]) / 10 ** scale;
      ok(isNear(percentiles[at], wanted, 0.005), `${percentiles[at]} is not within 0.5% of ${wanted}`);
      ok(Math.abs(percentiles[at] - wanted) <= range * 0.005, `${percentiles[at]} is far from ${wanted} in ${range}`);
    }
  }
}
