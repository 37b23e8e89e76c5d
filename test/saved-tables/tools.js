// What common tools write when they are given no options.
import { chance } from "./known-table.js";

const CSV = { delimiter: ",", isAligned: false, quoting: "minimal", quote: '"', escape: null, end: "\n" };
const UNQUOTED = { ...CSV, quoting: "none", quote: null };
const [POINT, COMMA] = [".", ","].map((decimal) => ({ decimal, group: "" }));
const R = { gap: "NA", bools: ["TRUE", "FALSE"], digits: 15, hasShortPowers: true };
const DUMP = { heading: "none", gap: "\\N", dialect: { ...UNQUOTED, delimiter: "\t", escape: "\\" } };

const excel = (delimiter, marks) => (random) => ({
  marks,
  bools: ["TRUE", "FALSE"],
  digits: 10,
  dialect: {
    ...CSV,
    delimiter,
    end: "\r\n",
    encoding: random.pick(["bom", "windows-1252"]),
    // Cells that were once used leave delimiters behind: on every line, or in each block of 16 rows as far as it had any.
    trailing: chance(random, 0.3) ? random.pick(["all", "blocks", "blocks"]) : null,
  },
});

const TOOLS = {
  "R write.csv": () => ({ ...R, heading: "R index", dialect: { ...CSV, quoting: "text" } }),
  "R write.csv2": () => ({
    ...R,
    heading: "R index",
    marks: COMMA,
    dialect: { ...CSV, quoting: "text", delimiter: ";" },
  }),
  "R write.table": () => ({
    ...R,
    heading: "row names",
    dialect: { ...CSV, quoting: "text", delimiter: " ", isAligned: true, isTight: true, escape: "\\" },
  }),
  pandas: (random) => ({
    heading: chance(random, 0.1) ? "pandas numbers" : "pandas index",
    bools: ["True", "False"],
    digits: 17,
    hasFloatGaps: true,
    dialect: CSV,
  }),
  Excel: excel(",", POINT),
  "Excel in German": excel(";", COMMA),
  "PostgreSQL csv": () => ({ bools: ["t", "f"], digits: 17, dialect: CSV }),
  "PostgreSQL text": () => ({ ...DUMP, bools: ["t", "f"], digits: 17 }),
  "MySQL outfile": () => ({ ...DUMP, bools: ["1", "0"], dialect: { ...DUMP.dialect, escapesLineEnds: true } }),
  sqlite3: () => ({ heading: "none", bools: ["1", "0"], digits: 15, dialect: { ...UNQUOTED, delimiter: "|" } }),
};

/** `{ name, dialect, marks, heading, gap }`, and how the tool spells values. */
export function randomTool(random) {
  const name = random.pick(Object.keys(TOOLS));
  const tool = TOOLS[name](random);
  const dialect = { padding: null, trailing: null, encoding: "utf-8", ...tool.dialect };
  return { name, marks: POINT, heading: "plain", gap: "", ...tool, dialect };
}

function numberText(value, isFloat, { marks, hasShortPowers, hasFloatGaps }) {
  const power = value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
  const plain = hasFloatGaps && isFloat && Number.isInteger(value) ? value.toFixed(1) : String(value);
  return (hasShortPowers && power.length < plain.length ? power : plain).replace(".", marks.decimal);
}

/** The rows with their numbers and bools as the tool spells them. Some columns become quotients, with all their digits. */
export function spelledBy(random, tool, rows) {
  const columns = rows[0].map((_, at) => {
    const cells = rows.map((row) => row[at]);
    const hasFractions = cells.some(({ value }) => value % 1);
    const divisor = hasFractions && tool.digits && chance(random, 0.3) ? 7 : 1;
    const isFloat = hasFractions || cells.some(({ isGap }) => isGap);
    return cells.map((cell) => {
      if (typeof cell.value === "boolean") {
        const text = tool.bools[cell.value ? 0 : 1];
        return { text, value: text.length > 1 ? cell.value : /\d/.test(text) ? Number(text) : undefined };
      }
      if (cell.value === undefined) return cell;
      const value = Number((cell.value / divisor).toPrecision(tool.digits ?? 15));
      const text = numberText(value, isFloat, tool);
      return { text, value, isLocal: text.includes(",") };
    });
  });
  return rows.map((_, row) => columns.map((column) => column[row]));
}

/** How many delimiters follow each line, the header first. The header lies in the first block. */
export function trailingCounts(random, { trailing }, lineCount, headerLines) {
  const counts = Array.from({ length: Math.ceil(lineCount / 16) }, () => random.pick([0, 0, 1, 2, 3, 7]));
  return Array.from({ length: lineCount }, (_, at) =>
    trailing === "blocks" ? counts[at >> 4] : Number(trailing === "all" || (trailing === "rows" && at >= headerLines)),
  );
}
