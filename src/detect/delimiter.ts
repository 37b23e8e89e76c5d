// The delimiter: each candidate cuts the first lines, and is weighed on how much they then look like a table.
import { advice, eitherOf } from "../base/advice.js";
import { quote } from "../base/errors.js";
import type { TableSettings } from "../formats/options.js";
import { findByte } from "../input/lines.js";
import { isTyped, kindOf } from "../values/cell-kind.js";
import { conventionOf } from "../values/options/convention.js";
import type { Draft } from "./draft.js";
import { quotingsWorthTrying } from "./quoting.js";
import { columnKinds, outsideQuotes, type SampleRecord, widthOf } from "./sample.js";
import { commonest, RULES_OUT, type Signs, share, sum, weigh } from "./signs.js";
import { isUsualName, isYear } from "./words.js";

/** How each delimiter looks when it has been left inside a field. They are in the order in which ties are settled. */
const LEFT_IN_FIELD: Readonly<Record<string, RegExp>> = {
  "\t": /\t/,
  ",": /(?<!\d),(?! )|,(?![\d ])/,
  ";": /;/,
  "|": /\|/,
  "#": /[^ ]#| # /,
  whitespace: /[^\s,;|] {2,}[^\s,;|]/,
};
const BYTES_SEARCHED = 1 << 16;
/** A candidate within this much of the best is not ruled out. */
const CLOSE = 0.15;

/** The first records as one candidate cuts them. */
interface Cut {
  readonly delimiter: string;
  readonly stated: TableSettings;
  readonly records: readonly SampleRecord[];
  /** The commonest number of fields above one, the records that have it, and their share. */
  readonly width: number;
  readonly regular: readonly SampleRecord[];
  readonly evenness: number;
}

/** 1 for a field with another delimiter or broken quoting, as `Oslo;12`. Prose, as `Smith, J`, counts half. */
function leftoversIn({ bare, hasOpenQuote }: SampleRecord): number {
  const odd = bare.filter((field) => /[\t,;|"]/.test(field) && kindOf(field) !== "number");
  if (hasOpenQuote || odd.some((field) => /[\t|]|[,;](?! )|^"/.test(field.trim()))) return 1;
  return odd.some((field) => /[,;]/.test(field)) ? 0.5 : 0;
}

/** Prose splits at spaces too. A table has columns that line up, quoted names, or numbers from its very start. */
function spacesAreProse({ records, regular, width, evenness }: Cut): boolean {
  const [top, second] = records;
  const [first] = regular;
  const isQuoted = ({ fields, bare }: SampleRecord): boolean => bare.length < fields.length;
  if (top.bare.length === 0 && share(regular, isQuoted) >= 0.5 && evenness >= 0.25) return false;
  if (evenness < 0.6) return true;
  if (regular.length > 1 && share(regular, ({ text }) => LEFT_IN_FIELD.whitespace.test(text)) >= 0.9) return false;
  const isAllNumbers = regular.every(({ kinds }) => !kinds.includes("text", 1));
  // pandas writes the empty name of its index as a space.
  const isWritten = isQuoted(top) || isAllNumbers || (top.text.startsWith(" ") && !first.text.startsWith(" "));
  const hasRowNames = first === second && widthOf(top) === width - 1 && width > 2 && isWritten;
  const startsWell = first === top || first.followsBlankLine || first.kinds.every((kind) => kind === "text");
  return !(startsWell || hasRowNames) || !columnKinds(regular, width).includes("number");
}

/** One # in each line is more often part of the text, unless numbers or quotes precede it, or a header has it too. */
function hashesAreText({ regular, width, evenness }: Cut): boolean {
  if (evenness < 0.5 || regular.length < 2) return true;
  const [before, after] = columnKinds(regular, width).map(isTyped);
  if (width > 2 || before || share(regular, ({ bare }) => bare.length < width) > 0.5) return false;
  const isHeader = ({ kinds, fields }: SampleRecord): boolean =>
    kinds[0] === "text" &&
    fields[0].endsWith(" ") === fields[1].startsWith(" ") &&
    (kinds[1] === "text" || (isUsualName(fields[0]) && isYear(fields[1])));
  return !(after && regular.slice(0, 5).some(isHeader));
}

/** The heaviest cut wins. If all are ruled out, the file has one column. */
export const DELIMITER_SIGNS: Signs<Cut> = {
  evenRows: { weight: 1, example: "warm, dry\t88.4\nred, green, blue58.5", test: ({ evenness }) => evenness },
  startsAtTop: {
    weight: 0.2,
    example: "a;b\nc,d;e\nf,g",
    test: ({ records, width }) => widthOf(records[0]) === width && !records[1]?.followsBlankLine,
  },
  typedColumns: {
    weight: 0.4,
    example: "a,b;1\nc,d;2",
    test: ({ regular, width }) => share(columnKinds(regular, width), isTyped),
  },
  // Eight delimiters in each row seldom agree by chance.
  manyColumns: {
    weight: 0.18,
    example: "a,b;c;d\ne,f;g;h",
    test: ({ delimiter, width }) => delimiter !== "whitespace" && Math.min(Math.log2(width - 1) / 3, 1),
  },
  leftovers: {
    weight: -0.5,
    example: "Lee, A;Oslo\nKim, B;Rome",
    test: ({ records }) => sum(records, leftoversIn) / records.length,
  },
  // Text has commas, but seldom tabs. So tabs make a table even of rows that differ in length.
  leavesTabsInEveryLine: {
    weight: -1,
    example: "1\ta\tx,y\n2\tb\tx,y\tz\n3\tc\tx,y\tz\tw",
    test: ({ records }) => records.every(({ bare }) => bare.some((field) => /\t.*\t/.test(field.trim()))),
  },
  breaksQuotes: {
    weight: -0.5,
    example: '"id" "Size, colour"\n"a" 1 "warm, dry"\n"b" 2 "red, blue"',
    // Between tabs, a quote is often text.
    test: ({ delimiter, records }) =>
      delimiter !== "\t" && share(records, ({ bare }) => bare.some((field) => field.startsWith('"'))),
  },
  standsInTextToo: {
    weight: -0.15,
    example: "sku\tprice\tCost (net)\nA1\t33.5\tNA\nB2\t31.2\t6.1\t8",
    test: ({ delimiter }) => delimiter === "whitespace" || delimiter === "#",
  },
  tabsWouldDo: {
    weight: -0.5,
    example: "Start date\tn\ngene1\t2022-09-05\t8\ngene2\t2024-09-11\t2",
    test: ({ delimiter, records }) => {
      const counts =
        delimiter === "whitespace" ? records.map(({ text }) => text.trim().split(/(?<!\s)\t(?!\s)/).length) : [];
      return share(counts, (count) => count > 1 && count === counts.at(-1)) > 0.5;
    },
  },
  cutsStatedDecimals: {
    weight: -1,
    example: "1,5 2,5 x\n3,5 4,5 y ",
    options: { decimal: "," },
    test: ({ delimiter, stated, records }) =>
      delimiter === "," && stated.decimal === "," && records.every(({ text }) => /\d,\d/.test(text)),
  },
  cutsFewLines: {
    weight: RULES_OUT,
    example: "note\nok\nlate; resent\nok",
    test: ({ records, width, evenness }) =>
      widthOf(records[0]) === 1 &&
      evenness < 0.5 &&
      !(records.length > 2 && records.slice(-2).every((record) => widthOf(record) === width)),
  },
  spacesAreProse: {
    weight: RULES_OUT,
    example: "Full name\nAnn Lee\nBo Kim",
    test: (cut) => cut.delimiter === "whitespace" && spacesAreProse(cut),
  },
  hashesAreText: {
    weight: RULES_OUT,
    example: "Item #1\nItem #2",
    test: (cut) => cut.delimiter === "#" && hashesAreText(cut),
  },
};

function cutOf(delimiter: string, records: readonly SampleRecord[], stated: TableSettings): Cut {
  const width = commonest(records.map(widthOf).filter((count) => count > 1)) ?? 0;
  const regular = records.filter((record) => widthOf(record) === width);
  return { delimiter, stated, records, width, regular, evenness: regular.length / records.length };
}

const isNumberOrGap = ({ text }: SampleRecord): boolean =>
  ["number", "empty"].includes(kindOf(text.replace(/^"(.*)"$/, "$1")));

/** R numbers its rows from 1, and gives that column no name. */
const areNumbered = (rows: readonly SampleRecord[]): boolean =>
  rows.length > 1 && rows.filter(({ text }, at) => text.startsWith(`${at + 1},`)).length * 2 >= rows.length;

/**
 * Whether the commas belong to the cells of a single column: to numbers or prose under one name, or to numbers that the
 * options say have them. `records` are cut at commas.
 *
 *   price      place               Staff
 *   19,75      Washington, DC      name, city    only this is a table, under a title
 *   3,5        Oslo                Ann, Oslo
 */
function commasAreText([top, ...rows]: readonly SampleRecord[], stated: TableSettings): boolean {
  const { decimal, groups } = conventionOf(stated);
  if (top.kinds[0] !== "text" || widthOf(top) > 1 || /[\t;|]/.test(top.bare.join())) {
    // With commas between thousands, lines that all have as many could as well be columns.
    const hasCommas = decimal === "," || (groups.includes(",") && rows.some((row) => widthOf(row) !== widthOf(top)));
    return hasCommas && !Array.isArray(stated.header) && share([top, ...rows], isNumberOrGap) >= 0.9;
  }
  const hasRowNames = areNumbered(rows) && (rows.length > 4 || (stated.decimal === "." && !groups.includes(",")));
  if (rows.length === 0 || rows[0].followsBlankLine || hasRowNames) return false;
  // One line may be damaged, but a line of words and commas above the numbers is a header under its titles.
  const others = rows.filter((row) => row.text !== top.text && !isNumberOrGap(row));
  const isOneDamaged = rows.length > 2 && /\d,\S*\d|^\W*\d/.test(others[0]?.text);
  const next = rows.find((row) => widthOf(row) > 1 || isNumberOrGap(row));
  const hasHeaderNext = next !== undefined && widthOf(next) > 1 && next.kinds.every((kind) => kind === "text");
  if (!hasHeaderNext && others.length <= Math.max(rows.length / 10, Number(isOneDamaged))) return true;

  const cut = rows.filter((row) => widthOf(row) > 1);
  const isProse = rows.every(({ text }) => !/[\t|;]|\S#| {2}|,(?! \p{L})|. ["']/u.test(text));
  if (cut.length === 0 || !isProse || cut[0].fields.some(isUsualName)) return false;
  const [name] = top.fields;
  return /^[\p{L}_]+(?: \p{L}+)?$/u.test(name) && (isUsualName(name) || cut.length === 1 || cut.at(-1) !== rows.at(-1));
}

/**
 * The delimiters that weighed little, perhaps for a damaged row, but are left in as many lines as the chosen one cuts. If
 * that cuts unevenly or is unusual, half of the lines are enough.
 */
function overlooked(sample: readonly SampleRecord[], others: readonly string[], isUnusual: boolean): string[] {
  const afterTitles = sample.findIndex(({ followsBlankLine }, at) => followsBlankLine && at < 5);
  const records = sample.slice(Math.max(afterTitles, 0));
  const isUneven = new Set(records.map(widthOf)).size > 1;
  const cutLines = isUnusual || isUneven ? 0 : records.filter((record) => widthOf(record) > 1).length;
  const isLeftIn = (record: SampleRecord, other: string): boolean => LEFT_IN_FIELD[other].test(outsideQuotes(record));
  // One line may have lost it, but if that is the first, it is a header above cells that have it.
  const linesWith = (other: string): number => sum([records[0], ...records], (each) => Number(isLeftIn(each, other)));
  // In issue#7 and issue#9, the # is part of a label.
  const areLabels = records.length > 1 && new Set(records.map(({ text }) => text.replace(/#[^#]*$/, ""))).size === 1;
  const least = Math.max(cutLines, records.length / 2);
  return records.length === 0
    ? []
    : others.filter((other) => !(other === "#" && areLabels) && linesWith(other) >= least);
}

/** Under one name, lines that all have a comma may be rows after all: numbered as R writes them, or under a title. */
function doubtOneColumn(draft: Draft, [top, ...rows]: readonly SampleRecord[]): void {
  const skipRows = draft.lineAt(top.start) - 1;
  const read = "The lines were read as one column";
  if (areNumbered(rows)) draft.doubts(read, "each could start with its number", advice({ delimiter: ",", skipRows }));
  else if (/:| .* /.test(top.text) && rows.every((row) => widthOf(row) > 1))
    draft.doubts(read, "they could be rows under a title", advice({ delimiter: "," }));
}

/** Settles the delimiter of the lines from the byte `from` on, and samples their records. */
export function chooseDelimiter(draft: Draft, from: number): void {
  const { stated } = draft;
  const start = draft.headFrom(from).bytes.subarray(0, BYTES_SEARCHED);
  const occurs = (delimiter: string): boolean => findByte(start, delimiter === "whitespace" ? " " : delimiter) >= 0;
  const hasOneName = Array.isArray(stated.header) && stated.header.length === 1;
  const taken = [stated.quote, stated.comment, stated.escape, hasOneName && "whitespace"];
  let allowed = Object.keys(LEFT_IN_FIELD).filter((each) => !taken.includes(each));
  const cuts = allowed.filter(occurs).flatMap((delimiter) =>
    // The quoting is settled later, on more rows. Here it only must not hide the delimiter.
    quotingsWorthTrying(start, { ...stated, delimiter }).map((quoting) => {
      const cut = cutOf(delimiter, draft.sample(from, quoting), stated);
      return { ...cut, score: cut.width === 0 ? RULES_OUT : weigh(DELIMITER_SIGNS, cut) };
    }),
  );
  const recordsAt = (delimiter: string): readonly SampleRecord[] | undefined =>
    cuts.find((cut) => cut.delimiter === delimiter)?.records;
  const atCommas = recordsAt(",") ?? [];
  const isOneColumn = atCommas.length > 0 && (hasOneName ? !occurs(";") : commasAreText(atCommas, stated));
  if (isOneColumn) allowed = allowed.filter((each) => each !== ",");
  const tables = isOneColumn ? [] : cuts.filter(({ score }) => score > RULES_OUT / 2).sort((a, b) => b.score - a.score);
  // A delimiter that does not occur leaves each line whole.
  const delimiter = tables[0]?.delimiter ?? allowed.find((each) => each !== "\t");
  draft.options = { ...draft.options, delimiter };
  draft.records = recordsAt(delimiter) ?? draft.sample(from);
  if (hasOneName) return;
  if (isOneColumn) doubtOneColumn(draft, atCommas);

  const isUnusual = delimiter === "whitespace" || delimiter === "#";
  const others = allowed.filter((each) => each !== delimiter);
  const close = tables.filter((cut) => cut.delimiter !== "whitespace" && tables[0].score - cut.score < CLOSE);
  const rivals = [
    ...new Set([...close.map((cut) => cut.delimiter), ...overlooked(draft.records, others, isUnusual)]),
  ].filter((each) => each !== delimiter);
  const choices = (rivals.length > 0 ? rivals : [others.find((each) => each !== "\t" && !occurs(each)) ?? ","]).map(
    (each) => advice({ delimiter: each }),
  );
  const read = `${delimiter === "whitespace" ? "Runs of spaces were" : `${JSON.stringify(delimiter)} was`} read as the delimiter`;
  if (isUnusual) draft.departs(read, eitherOf(choices));
  else if (rivals.length > 0) draft.doubts(read, `it could be ${rivals.map(quote).join(" or ")}`, eitherOf(choices));
}
