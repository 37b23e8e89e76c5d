import { describe, expect, test } from "vitest";
import { parseTable } from "../../src/index.ts";
import { floatText } from "../../src/values/grammar/float.ts";
import { CSV_OUTPUT, JSON_LINES } from "../../src/write/text-formats.ts";
import { EVERY_TYPE, EVERY_TYPE_CSV, EVERY_TYPE_OPTIONS } from "../support/every-type.js";
import { tableOutcomes } from "../support/helpers.js";
import { convert, STATED, tableOf } from "./written-text.js";

const COUNT = 20_000 * Number(process.env.FUZZ_SCALE ?? 1);

let state = 12n;
/** A seeded whole number of up to 64 bits. */
function randomBits(count) {
  state = BigInt.asUintN(64, state + 0x9e3779b97f4a7c15n);
  const mixed = BigInt.asUintN(64, (state ^ (state >> 30n)) * 0xbf58476d1ce4e5b9n);
  const again = BigInt.asUintN(64, (mixed ^ (mixed >> 27n)) * 0x94d049bb133111ebn);
  return (again ^ (again >> 31n)) >> BigInt(64 - count);
}
const below = (limit) => Number(randomBits(32)) % limit;
const many = (make, length = COUNT) => Array.from({ length }, (_, index) => make(index));
/** Of any length up to `bits`, with either sign. */
const signed = (bits) => randomBits(below(bits)) * (below(2) ? 1n : -1n);

function expectLines(text, expected, lineEnd) {
  const lines = text.split(lineEnd);
  const wrong = expected.map((line, index) => [lines[index], line]).filter(([found, line]) => found !== line);
  expect(wrong.slice(0, 5)).toEqual([]);
  expect(lines.slice(expected.length)).toEqual([""]);
}

/** Each text is read as the declared type, and must be written as it is in `texts`. */
async function expectWritten(declaration, texts, { tokens = texts, isString = () => false } = {}) {
  const input = `x\n${tokens.join("\n")}\n`;
  const options = { types: { x: declaration }, delimiter: ",", header: true, missing: [] };
  const number = (text) => (text === "-0" ? "-0.0" : text);
  const objects = texts.map((text) => `{"x":${isString(text) ? JSON.stringify(text) : number(text)}}`);
  expectLines((await convert(JSON_LINES, input, options)).text, objects, "\n");
  const csv = await convert(CSV_OUTPUT, input, options);
  expectLines(csv.text, ["x", ...texts], "\r\n");
  expect(csv.notes).toEqual([]);
}

function withPoint(value, scale) {
  const [magnitude, unit] = [value < 0n ? -value : value, 10n ** BigInt(scale)];
  const fraction = scale === 0 ? "" : `.${String(unit + (magnitude % unit)).slice(1)}`;
  return `${value < 0n ? "-" : ""}${magnitude / unit}${fraction}`;
}

const INT64_ENDS = [-(2n ** 63n), 2n ** 63n - 1n, 0n, -1n];
const NEAR_POWERS = many((power) => [10n ** BigInt(power) - 1n, 10n ** BigInt(power)], 20).flat();

describe("in CSV and JSON Lines,", () => {
  const SPECIAL = [0, -0, NaN, Infinity, -Infinity];
  const isString = (text) => !Number.isFinite(Number(text));
  const printed = (value) => (Object.is(value, -0) ? "-0" : String(value));
  const shortDecimal = () => Number(`${signed(40)}e-${below(9)}`);
  const amount = () => (below(2_000_000) - 1_000_000) / 100;

  test.each([8, 16, 32, 64])("integers of %i bits are written exactly", async (bits) => {
    const values = [...many(() => signed(bits), 2000), ...NEAR_POWERS, -1n, 1n << BigInt(bits - 1)];
    const textsOf = (cut) => values.map((value) => String(cut(bits, value)));
    await expectWritten(`int${bits}`, textsOf(BigInt.asIntN));
    await expectWritten(`uint${bits}`, textsOf(BigInt.asUintN));
  });

  test.each([0, 1, 2, 7, 8, 9, 18])("decimals of scale %i are written exactly", async (scale) => {
    const values = [...many(() => signed(64), 2000), ...INT64_ENDS, ...NEAR_POWERS.slice(0, -2)];
    const texts = values.map((value) => withPoint(value, scale));
    await expectWritten({ type: "decimal", scale }, texts);
  });

  test.each([0, 3, 19, 20, 70])("values on both sides of 64 bits are written exactly, at scale %i", async (scale) => {
    const texts = many(() => withPoint(signed(64) * signed(64) ** BigInt(below(3)), scale), 2000);
    await expectWritten(scale === 0 ? "bigint" : { type: "bigdecimal", scale }, texts);
  });

  test("doubles are as JavaScript prints them", async () => {
    const ofBits = (bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0];
    const values = [
      ...SPECIAL,
      ...many(() => ofBits(randomBits(64))),
      ...many((power) => [-1n, 0n, 1n].map((step) => ofBits((BigInt(power + 1) << 52n) + step)), 2046).flat(),
      ...many((index) => ofBits(BigInt(index)), 300),
      ...many((index) => Number(`1e${index - 323}`), 632),
      ...many(() => Number(signed(64)) / 2 ** below(70)),
      ...many(shortDecimal),
      ...many(amount),
    ];
    await expectWritten("float64", values.map(printed), { isString });
  });

  test("a float32 has the fewest digits that read back", async () => {
    const ofBits = (bits) => new Float32Array(Uint32Array.of(bits).buffer)[0];
    const values = [
      ...SPECIAL,
      ...many(() => ofBits(Number(randomBits(32)))),
      ...many((power) => [-1, 0, 1].map((step) => ofBits((power + 1) * 2 ** 23 + step)), 254).flat(),
      ...many(ofBits, 300),
      ...many(() => Number(signed(25)) / 2 ** below(12)),
      ...many(shortDecimal),
      ...many(amount),
    ].map(Math.fround);
    const texts = values.map((value) => floatText(value, "float32"));
    expect(texts.map((text) => Math.fround(Number(text)))).toEqual(values);
    await expectWritten("float32", texts, { tokens: values.map(printed), isString });
  });

  test("booleans are written as true and false", () =>
    expectWritten(
      "bool",
      many(() => String(below(2) === 1)),
    ));
});

describe.each(Object.entries({ s: 0, ms: 3, us: 6, ns: 9 }))("written from the unit %s,", (unit, scale) => {
  const isString = () => true;

  test("timestamps are as Date has them", async () => {
    const perSecond = 10n ** BigInt(scale);
    const values = many(() => signed(Math.min(64, 43 + 3 * scale)), COUNT / 2);
    const days = many((day) => BigInt(day - 800) * 86400n * perSecond - BigInt(day % 2), 2000);
    const texts = [...values, ...days, ...(scale > 3 ? INT64_ENDS.slice(scale > 6 ? 0 : 2) : [])].map((value) => {
      const fraction = ((value % perSecond) + perSecond) % perSecond;
      const date = new Date(Number((value - fraction) / perSecond) * 1000);
      return `${date.toISOString().slice(0, -5)}${withPoint(fraction, scale).slice(1)}Z`;
    });
    if (scale === 0) texts.push("-292277022657-01-27T08:29:52Z", "+292277026596-12-04T15:30:07Z");
    await expectWritten({ type: "timestamp", unit }, texts, { isString });
  });

  test("durations are seconds without needless zeros", async () => {
    const values = [...many(() => signed(30) * 10n ** BigInt(below(10)), 2000), ...INT64_ENDS];
    const texts = values.map((value) => `${withPoint(value, scale).replace(/\.0*$|(\.\d*?)0+$/, "$1")}s`);
    await expectWritten({ type: "duration", unit }, texts, { isString });
  });
});

describe("in written text,", () => {
  const RANGES = [0, 0x20, 0x70, 0x90, 0x610, 0x2000, 0x2020, 0x2060, 0xfef0, 0x1f600];
  const character = () => (below(3) ? "abc ,\"'\\=#"[below(10)] : String.fromCodePoint(RANGES[below(10)] + below(32)));
  const randomText = () => many(character, below(2) ? below(4) : below(70)).join("");
  const jsonOf = (text) =>
    JSON.stringify(text).replace(
      /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g,
      (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );

  test.each(["string", "category"])("a %s is escaped in JSON, and reads back from CSV", async (types) => {
    const names = ['a"\u202e\u0001b', "é, f"];
    const rows = many((row) => [randomText(), `plain${row % 7}`], COUNT / 4);
    const input = tableOf([names, ...rows]);
    const objects = rows.map((row) => `{${row.map((text, at) => `${jsonOf(names[at])}:${jsonOf(text)}`)}}`);
    expectLines((await convert(JSON_LINES, input, { ...STATED, types }, { chunkBytes: 9000 })).text, objects, "\n");
    const { text } = await convert(CSV_OUTPUT, input, { ...STATED, types }, { rawText: true });
    const objectsRead = parseTable(text, { types: "string" }).toObjects();
    expect(objectsRead).toEqual(rows.map(([first, second]) => ({ [names[0]]: first, [names[1]]: second })));
  });

  test("CSV has quotes only where a reader could go wrong", async () => {
    const input = 'a,b\nx y,""\n" x","x "\n#1,\n"a;b","say ""hi"""\n,\n"1\n2",\'t\n';
    const { text } = await convert(CSV_OUTPUT, input, STATED);
    expect(text).toBe('a,b\r\nx y,""\r\n" x","x "\r\n"#1",\r\n"a;b","say ""hi"""\r\n,\r\n"1\n2","\'t"\r\n');
  });

  test("text and names that a spreadsheet would run get an apostrophe, and numbers do not", async () => {
    const formulas = ["=1+1", "+a", "-a", "@a", "\ta", "\ra"];
    const input = tableOf([["=a", "n"], ...[...formulas, "a=1"].map((text) => [text, "-1"])]);
    const { text, notes } = await convert(CSV_OUTPUT, input, STATED);
    expect(text).toBe(`"'=a",n\r\n${formulas.map((formula) => `"'${formula}",-1\r\n`).join("")}a=1,-1\r\n`);
    expect(notes).toEqual([expect.stringMatching(/7 rows.*rawText/)]);
    const raw = await convert(CSV_OUTPUT, input, STATED, { rawText: true });
    expect([raw.text.slice(0, 15), raw.notes]).toEqual(["=a,n\r\n=1+1,-1\r\n", []]);
  });

  describe("the guard against formulas", () => {
    const isGuarded = (text) => /^[=+\-@\t\r\n＝＋－＠]/.test(text) && !/^[+-][\d .,%()\p{Sc}-]*$/u.test(text);

    async function expectGuarded(texts, types) {
      const input = tableOf([["a", "b"], ...texts.map((text) => [text, "x"])]);
      const { text, parts } = await convert(CSV_OUTPUT, input, { ...STATED, types, missing: [] });
      const cells = [...text.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),[bx]\r\n/gy)].map(
        ([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare,
      );
      const expected = texts.map((each) => (isGuarded(each) ? `'${each}` : each));
      expect(expected.filter((cell, row) => cell !== cells[row + 1]).slice(0, 5)).toEqual([]);
      expect(parts.reduce((sum, part) => sum + part.guardedRows, 0)).toBe(texts.filter(isGuarded).length);
    }

    test("leaves dashes, amounts and telephone numbers as they are", async () => {
      const input = "a,b\n-,-5%\n+43 660 1001,-€5\n-2+cmd,=1\n＝1,ｘ\n";
      const { text } = await convert(CSV_OUTPUT, input, { ...STATED, types: "string", missing: [] });
      expect(text).toBe(`a,b\r\n-,-5%\r\n+43 660 1001,-€5\r\n"'-2+cmd","'=1"\r\n"'＝1","ｘ"\r\n`);
    });

    test.each(["string", "category"])("agrees with a regular expression on any %s", (types) => {
      const pick = (characters) => [...characters][below([...characters].length)];
      const follower = () => (below(8) ? pick("0123456789 .,%()-$€£¥₹﷼＄𞋿") : pick("+=@A!|&*/:'\"\t\n\u00a0é＋５😀"));
      const text = () =>
        pick("+-+-+-=@\t\r\n＝＋－＠，＜ｘ\ufeff5a$") + many(follower, below(2) ? below(4) : below(20)).join("");
      return expectGuarded(many(text), types);
    });

    test("knows every currency sign, and takes no other character for one", () => {
      // An engine may know fewer characters than the kernel does, or more.
      const isKnownToBoth = (each) => /\P{Cn}/u.test(each) && !/[\p{Cs}\u20c2-\u20cf]/u.test(each);
      const characters = many((code) => String.fromCodePoint(code + 1), 0x1ffff).filter(isKnownToBoth);
      return expectGuarded(
        characters.map((each) => `-1${each}`),
        "string",
      );
    });
  });

  test.each([[["a b", null, "", "c d", null]], [[null, 1, null, null]], [["a;b", "c;d"]]])(
    "one column of %j reads back",
    async (cells) => {
      const input = cells.map((x) => `${JSON.stringify({ x })}\n`).join("");
      const { text } = await convert(CSV_OUTPUT, input);
      expect(parseTable(text).toObjects()).toEqual(cells.map((x) => ({ x })));
    },
  );
});

describe("in written rows,", () => {
  test("every type reads back from CSV, with failed cells as missing ones", async () => {
    const { text } = await convert(CSV_OUTPUT, EVERY_TYPE_CSV, EVERY_TYPE_OPTIONS);
    const expected = EVERY_TYPE_CSV.replace("ragged", ",".repeat(Object.keys(EVERY_TYPE).length - 1));
    const read = (input) => tableOutcomes(parseTable(input, EVERY_TYPE_OPTIONS));
    expect(read(text)).toEqual(read(expected));
  });

  test("missing and failed cells of every type are null", async () => {
    const { text } = await convert(JSON_LINES, EVERY_TYPE_CSV, EVERY_TYPE_OPTIONS);
    const nulls = JSON.stringify(Object.fromEntries(Object.keys(EVERY_TYPE).map((name) => [name, null])));
    expect(text.split("\n").slice(1, 3)).toEqual([nulls, nulls]);
  });

  test("rows with a failed cell can be left out, and then count for no note", async () => {
    const rows = many(() => (below(5) ? ["t", below(3) ? String(below(99)) : "", "u"] : ["=t", "bad", "=u"]));
    const input = `a,n,b\n${rows.join("\n")}\n`;
    const { text, notes, parts } = await convert(
      CSV_OUTPUT,
      input,
      { types: { n: "int8" } },
      { dropsFailedRows: true },
    );
    const good = rows.filter(([, n]) => n !== "bad").map(String);
    expectLines(text, ["a,n,b", ...good], "\r\n");
    expect([notes, parts.reduce((sum, part) => sum + part.rows, 0)]).toEqual([[], good.length]);
  });

  test("rows that were written before a column widened are written again", async () => {
    const { text } = await convert(JSON_LINES, `a,b\n${"1,2\n".repeat(50_000)}3,x\n`);
    expect(text === `${'{"a":1,"b":"2"}\n'.repeat(50_000)}{"a":3,"b":"x"}\n`).toBe(true);
  });

  test("a table without rows has its header, and a token list's column is value", async () => {
    expect((await convert(CSV_OUTPUT, "a,b\n", { header: true })).text).toBe("a,b\r\n");
    expect((await convert(JSON_LINES, "a,b\n", { header: true })).text).toBe("");
    expect((await convert(JSON_LINES, "{}\n{}\n", { format: "jsonl" })).text).toBe("{}\n{}\n");
    const tokens = { tokens: "int32" };
    expect((await convert(CSV_OUTPUT, "1\n2\n", tokens)).text).toBe("value\r\n1\r\n2\r\n");
    expect((await convert(JSON_LINES, "1\n", tokens)).text).toBe('{"value":1}\n');
  });
});
