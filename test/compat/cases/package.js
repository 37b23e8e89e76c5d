// What the package exports, and the shape of its objects.
import { readFileSync } from "node:fs";
import { SALES, TYPED, TYPED_CSV } from "./samples.js";

const exportsCase = (name, entry) => ({
  name: `exports of ${name}`,
  mayGrow: true,
  run: (build) => Object.fromEntries(Object.entries(build[entry]).map(([key, value]) => [key, typeof value])),
});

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
];
