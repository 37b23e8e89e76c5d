// What the package exports, and the shape of its objects.
import { readFileSync } from "node:fs";
import { columnOutcome, tableOutcome } from "../outcome.js";
import { callCase, since } from "./kinds.js";
import { SALES, TYPED, TYPED_CSV, TYPES } from "./samples.js";

const exportsCase = (name, entry) => ({
  name: `exports of ${name}`,
  mayGrow: true,
  run: (build) => Object.fromEntries(Object.entries(build[entry]).map(([key, value]) => [key, typeof value])),
});

const typedTable = (core, options) => core.parseTable(TYPED_CSV, { ...TYPED, ...options });
const moved = (core, result) => core.revive(structuredClone(result, { transfer: core.transferables(result) }));

/** JSON would write a `Date` just as it writes its text. */
const marked = (cell) => (cell instanceof Date ? { date: cell.getTime() } : cell);

const matrixCase = (name, columns, type) =>
  callCase(`matrix ${name}`, (core) => {
    const { values, shape } = typedTable(core, { columns }).toMatrix(type);
    return { array: values.constructor.name, values: [...values], shape };
  });
const NOT_TEXT = TYPES.filter((type) => type !== "string" && type !== "category");

export const PACKAGE_CASES = [
  exportsCase("numlane", "core"),
  exportsCase("numlane/node", "node"),
  exportsCase("numlane/arrow", "arrow"),
  exportsCase("numlane/arrow in a browser", "browserArrow"),
  {
    name: "entries of the package",
    mayGrow: true,
    run: ({ manifest }) => Object.fromEntries(Object.keys(manifest.exports).map((entry) => [entry, true])),
  },
  {
    name: "init with the exported kernel",
    run: ({ core, locate }) => {
      core.init(new WebAssembly.Module(readFileSync(locate("numlane/kernel.wasm"))));
      return core.parse("1\n2", "int8").toArray();
    },
  },
  {
    name: "rows as objects",
    input: TYPED_CSV,
    run: ({ core }) => core.parseTable(TYPED_CSV, TYPED).toObjects(),
  },
  {
    name: "members of a table and a column",
    input: SALES,
    run: ({ core }) => {
      const table = core.parseTable(SALES, { types: { qty: "int8" } });
      const qty = table.column("qty");
      const problems = qty.problems.map(({ index, code, line, message }) => [index, code, line, typeof message]);
      const notes = [table.notes, qty.notes].map(Array.isArray);
      return [table.start, table.column(1).get(0), qty.start, qty.length, [...qty], problems, notes];
    },
  },
  ...since(2, [
    ...["ns", "s"].map((unit) =>
      callCase(`plain rows in ${unit}`, (core) =>
        typedTable(core, { unit })
          .toObjects({ plain: true })
          .map((row) => Object.entries(row).map(([name, cell]) => [name, marked(cell)])),
      ),
    ),
    callCase("plain columns", (core) =>
      typedTable(core).columns.map((column) => column.toArray({ plain: true }).map(marked)),
    ),
    callCase("plain values that fit a number", (core) =>
      ["int64", "uint64", "bigint", "decimal", "bigdecimal"].map((type) =>
        core.parse("1\n\n20", type).toArray({ plain: true }),
      ),
    ),
    matrixCase("by default", NOT_TEXT),
    matrixCase("of float32", NOT_TEXT, "float32"),
    matrixCase("of text", ["string"], "float64"),
    callCase("revived table", (core) => tableOutcome(moved(core, typedTable(core)))),
    callCase("revived log without keys", (core) =>
      tableOutcome(moved(core, core.parseTable("x\n", { format: "jsonl" }))),
    ),
    callCase("revived columns", (core) =>
      typedTable(core).columns.map((column) => columnOutcome(core.revive(structuredClone(column)))),
    ),
    callCase("buffers that were moved", (core) => {
      const column = core.parse("1\n300", "uint8");
      return [columnOutcome(moved(core, column)), column.values.length];
    }),
    callCase("reviving what is no result", (core) => core.revive({})),
  ]),
];
