// A known table, saved as some tool would, and perhaps damaged.
import { seeded } from "../../bench/random.js";
import { DAMAGES, damagePieces, randomRow, readingOfPieces, readingsAfterDamage } from "./damage.js";
import { encode, fieldOf, piecesOf, randomDialect, storable } from "./dialect.js";
import { chance, knownTable, numberCell, weighted } from "./known-table.js";
import { randomTool, spelledBy, trailingCounts } from "./tools.js";

const DELIMITER_NAMES = { ",": "comma", ";": "semicolon", "\t": "tab", "|": "pipe", "#": "hash", " ": "aligned" };
const textCells = (texts) => texts.map((text) => ({ text }));
const isNumber = ({ value }) => typeof value === "number";

function randomMarks(random, { delimiter, isAligned }) {
  if (chance(random, { ";": 0.6, ",": 0.04 }[delimiter] ?? 0.12)) {
    return { decimal: ",", group: weighted(random, [7, ""], [2.5, "."], [isAligned ? 0 : 0.5, "\u00a0"]) };
  }
  return { decimal: ".", group: chance(random, 0.08) ? "," : "" };
}

function linesAbove(random, kind, dialect, width) {
  const line = (...texts) => texts.map((text) => fieldOf({ text }, dialect)).join(dialect.delimiter);
  if (kind === "sep") return [`sep=${dialect.delimiter}`];
  if (kind === "key-value") {
    const pairs = [line("Account", "12345"), line("Currency", "EUR"), line("Exported", "2024-03-01")];
    return [...pairs.slice(0, random.between(1, 3)), ""];
  }
  if (kind === "title") {
    const title = random.pick(["Sales report", "Table 3: Results by region", "Stock list, March 2024"]);
    // A spreadsheet fills each line out to the width of the table.
    const fill = !dialect.isAligned && chance(random, 0.3) ? dialect.delimiter.repeat(width - 1) : "";
    const lines = [fill ? line(title) : title, ...random.pick([[], [""], [""], ["Source: annual survey", ""]])];
    return lines.map((text) => text + fill);
  }
  if (kind === null) return [];
  const comments = ["made by tool, v2", "run: 35", "don't edit; generated 2024-03-01", "units are SI"];
  return comments.slice(random.between(0, 3)).map((text) => `${kind.at(-1)} ${text}`);
}

function totalsOf(rows, marks) {
  return rows[0].map((_, at) => {
    const cells = rows.map((row) => row[at]).filter(isNumber);
    if (at === 0 || cells.length === 0) return at === 0 ? { text: "Total" } : undefined;
    const sum = cells.reduce((total, { value }) => total + value, 0);
    return numberCell(sum, cells[0].text.split(marks.decimal)[1]?.length ?? 0, marks);
  });
}

/** The table with the index that R or pandas puts before it. `header` is what is written, and null is any name. */
function headed(random, { names, rows }, heading, isRowNumbered) {
  if (heading === "none") return { rows, names: names.map((_, at) => `column${at + 1}`) };
  if (!/^(?:row names|R index|pandas)/.test(heading)) return { rows, names, header: names };
  const isR = !heading.startsWith("pandas");
  const isNamed = isR && chance(random, 0.5);
  const label = (at) =>
    isNamed ? { text: `gene${at + 1}` } : { ...numberCell(isR ? at + 1 : at, 0), isLabel: isR && isRowNumbered };
  const indexed = rows.map((row, at) => [label(at), ...row]);
  const own = heading === "pandas numbers" ? names.map((_, at) => String(at)) : names;
  const isShort = heading === "row names";
  return { rows: indexed, names: [isShort ? "row" : null, ...own], header: isShort ? own : ["", ...own] };
}

/** A file with no other features than these is plain CSV, and should get no note. */
const CLEAN_FEATURES = /^(?:one column|no numbers|zero-padded codes|R index|pandas \w+|utf-16.e|tool: .*)$/;

/** What a reader would have to cope with. A choice that left no trace in the file is not listed. */
function featuresOf(text, rows, dialect, marks) {
  const hasQuotes = dialect.quote !== null && text.includes(dialect.quote);
  const isLocal = rows.some((row) => row.some((cell) => cell.isLocal));
  const isEncoded = dialect.encoding !== "windows-1252" || /[\u0080-\uffff]/.test(text);
  return [
    rows[0].length === 1 && "one column",
    "# ".includes(dialect.delimiter) && DELIMITER_NAMES[dialect.delimiter],
    dialect.quote === "'" && (hasQuotes || text.includes('"')) && "single quotes",
    dialect.quote === null && text.includes('"') && "bare quotes",
    dialect.escape && /\\(?!N)/.test(text) && "backslashes",
    dialect.padding && rows[0].length > 1 && "padding",
    dialect.trailing && `trailing delimiter (${dialect.trailing})`,
    isEncoded && !["utf-8", "bom"].includes(dialect.encoding) && dialect.encoding,
    isLocal && `1${marks.group}234${marks.decimal}5`,
    !rows.some((row) => row.some(isNumber)) && "no numbers",
    rows.some((row) => row.every(({ text }) => text === "")) && "empty rows",
    // 00601 may be a code or a number.
    rows.some((row) => row.some((cell) => /^0\d+$/.test(cell.text))) && "zero-padded codes",
    // Beside semicolons, 12.500 may well be twelve thousand five hundred.
    dialect.delimiter === ";" && rows.some((row) => row.some((cell) => /^-?\d+\.\d{3}$/.test(cell.text))) && "12.500;",
  ];
}

/** A way to save a table that no one tool has. */
function randomHabits(random) {
  const dialect = randomDialect(random);
  const rare = ["years", "row names", dialect.isAligned ? "row names" : "pandas index", "units", "repeated header"];
  return {
    dialect,
    marks: randomMarks(random, dialect),
    heading: weighted(random, [12, "plain"], [3, "none"], [5, random.pick(rare)]),
    gap: dialect.isAligned ? "NA" : weighted(random, [4, ""], [1, "NA"]),
  };
}

/** The file of a seed: its `bytes`, and the `names` and `rows` that it holds. */
export function savedFile(seed) {
  const random = seeded(seed);
  const tool = chance(random, 0.3) ? randomTool(random) : undefined;
  const { dialect, marks, heading, gap } = tool ?? randomHabits(random);
  const table = knownTable(random, { heading, marks, gap });
  if (tool) table.rows = spelledBy(random, tool, table.rows);
  table.rows = table.rows.map((row) => row.map((cell) => storable(cell, dialect)));
  const { rows, names, header } = headed(random, table, heading, tool !== undefined);
  if (names.length === 1 || heading === "row names") dialect.trailing = null;
  if (!header && dialect.trailing) dialect.trailing = "all";

  const totals = totalsOf(rows, marks).map((cell) => cell ?? { text: gap, isGap: true });
  const hasTotals = !tool && chance(random, 0.06) && totals.some(isNumber);
  const top = [header, heading === "units" && table.units].filter(Boolean).map(textCells);
  const body = hasTotals ? [...rows, totals] : rows;
  const records = [...top, ...body].map((cells) => cells.map((cell) => fieldOf(cell, dialect)));
  const pieces = piecesOf(records, dialect);

  const [kind, row] = [chance(random, 0.5) && random.pick(DAMAGES), randomRow(random, rows.length)];
  // The plain reading that judges damage knows no escapes outside quotes.
  const mayDamage = !(
    dialect.quoting === "none" &&
    dialect.escape &&
    pieces.join().replaceAll("\\N", "").includes("\\")
  );
  const isDamaged = kind && mayDamage && damagePieces(random, pieces[top.length + row], kind, dialect);
  const spareCounts = trailingCounts(random, dialect, pieces.length, top.length);
  if (dialect.trailing === "blocks") dialect.spareCounts = spareCounts;
  const lines = pieces.map((parts, at) => parts.join("") + dialect.delimiter.repeat(spareCounts[at]));
  // A header shows the habit too, unless advice on the units has it skipped.
  const mayTie = rows.length === 2 && !(header && spareCounts[0] > 0 && heading !== "units");
  const readings = isDamaged ? readingsAfterDamage(body, lines.slice(top.length), dialect, mayTie) : [];

  if (isDamaged && kind === "quote lost")
    readings.push(...readingOfPieces(body, row, lines[top.length + row], dialect));

  const kinds = ["title", "title", "comments #", "comments %", "key-value", "sep"];
  const chosen = !tool && chance(random, 0.18) ? random.pick(kinds) : null;
  const isPossible =
    !(chosen === "sep" && dialect.isAligned) && !(chosen === "comments #" && dialect.delimiter === "#");
  const preamble = isPossible ? chosen : null;
  const above = linesAbove(random, preamble, dialect, names.length);
  const repeatAt = heading === "repeated header" ? random.between(1, rows.length - 1) : Number.POSITIVE_INFINITY;
  if (repeatAt < rows.length) lines.splice(1 + repeatAt, 0, lines[0]);
  const text = [...above, ...lines].join(dialect.end) + (chance(random, 0.85) ? dialect.end : "");

  const layout = [
    tool && `tool: ${tool.name}`,
    heading !== "plain" && (header ? heading : "no header"),
    preamble,
    hasTotals && "totals",
  ];
  const features = [...layout, ...featuresOf(text, rows, dialect, marks), isDamaged && kind].filter(Boolean);
  return {
    seed,
    text,
    bytes: encode(text, dialect.encoding),
    names,
    rows,
    features,
    isClean: features.every((feature) => CLEAN_FEATURES.test(feature)),
    isTrailed: dialect.trailing === "all",
    isPadded: dialect.padding !== null,
    damage: isDamaged && { row },
    readings: [rows, ...readings.map((found) => found.filter((cells) => cells !== totals))],
    // In a single column of text, the name can be a value too.
    repeat:
      repeatAt < rows.length && names.length === 1 && rows.every(([{ value }]) => value === undefined) && repeatAt,
    delimiter: dialect.delimiter,
    fillsUnnamedColumn: isDamaged && kind === "delimiter added" && spareCounts[top.length + row] + 1 === spareCounts[0],
    hasHeader: header !== undefined,
    hasRowNames: heading === "row names",
    // A line right above a single column is its name to any reader, and the true name a cell of text.
    titleAsName:
      names.length === 1 &&
      preamble === "title" &&
      above.length === 1 &&
      (!header || !rows.flat().some(isNumber)) &&
      (header ?? []),
  };
}
