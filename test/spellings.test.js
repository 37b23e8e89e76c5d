// Percentages, amounts, Fortran's exponents and the words of a bool.
import { describe, expect, test } from "vitest";
import { parse, parseTable, tryParse } from "../src/index.ts";
import { currencyOf } from "../src/values/grammar/spelling.ts";
import { rulesFor } from "../src/values/options/rules.ts";
import { outcomes } from "./support/helpers.js";

/** Each token alone, and often enough in a column for the kernel to read it four at a time. */
function expectCells(type, options, cases) {
  for (const [token, cell] of Object.entries(cases)) {
    expect([token, tryParse(token, type, options)]).toEqual([token, cell]);
    const column = parse(Array(70).fill(token), type, options);
    expect([token, column.get(0), column.get(40), column.get(69)]).toEqual([token, cell, cell, cell]);
  }
}

const refused = (tokens) => Object.fromEntries(tokens.map((token) => [token, null]));

describe("percent", () => {
  const percent = { percent: true };

  test("moves the point, and so rounds once", () => {
    expectCells("float64", percent, { "22.69%": 0.2269, "7%": 0.07, "0.07%": 0.0007, "-1e3 %": -10, "%5": 0.05 });
    expectCells("decimal", percent, { "22.69%": "0.2269", "100%": "1.00" });
    expectCells("int32", percent, { "300%": 3, "50%": null });
    expectCells("auto", percent, { "300%": 3, "05%": 0.05 });
    expectCells("float64", { percent: true, syntax: "accounting" }, { "(1,200.5%)": -12.005, "$5%": null, $5: null });
  });

  test("refuses a number without exactly one sign, but for zero", () => {
    expectCells("float64", percent, {
      0: 0,
      ...refused(["5", "0.05", "5%%", "%5%", "%", "5%5", "5  %", "(5%)", "5%-"]),
    });
    const mixed = parse("5%\n5", "auto", percent);
    expect([mixed.type, mixed.notes]).toEqual(["string", [expect.stringMatching(/"5" on line 2 has no percent sign/)]]);
    const messages = parse("5\n5%%", "float64", percent).problems.map(({ message }) => message);
    expect(messages).toEqual([expect.stringMatching(/needs its percent sign/), expect.stringMatching(/more than one/)]);
    expect(parse("5%", "float64").problems[0].message).toMatch(/set percent: true/);
    expect(() => parse("5%", "int32", { percent: true, radix: 16 })).toThrow(/radix cannot be used with percent/);
  });

  test("of a table leaves its columns of plain numbers alone, with a note", () => {
    const text = "id,share,mixed\n1,0,5%\n2,22.69%,5\n";
    const rows = [
      { id: 1, share: 0, mixed: "5%" },
      { id: 2, share: 0.2269, mixed: "5" },
    ];
    const table = parseTable(text, percent);
    expect(table.toObjects()).toEqual(rows);
    expect(table.notes).toContainEqual(expect.stringMatching(/not applied to "id",/));
    const stated = { ...percent, delimiter: ",", header: true, skipRows: 0, locale: "en", types: { id: "int8" } };
    expect(parseTable(text, stated).toObjects()).toEqual(rows);
    expect(parseTable(text, { types: { id: { type: "int8", percent: true } } }).column("id").errorCount).toBe(2);
    expect(() => parseTable(text, { ...percent, types: { other: "int8" } })).toThrow(/no column "other"/);
  });
});

describe("amounts", () => {
  const accounting = (locale) => ({ syntax: "accounting", locale });

  test("have codes and signs of several letters", () => {
    expectCells("float64", accounting("de-CH"), { "CHF-1’200.50": -1200.5, "CHF 1'200.50": 1200.5 });
    expectCells("float64", accounting("pt-BR"), { "-R$ 1.200,50": -1200.5 });
    expectCells("float64", accounting("sv"), { "−1 200,50 kr": -1200.5 });
    expectCells("float64", accounting("de-AT"), { "€ 1.200,50": 1200.5, "€ 1 200,50": 1200.5 });
    expectCells("float64", accounting("fr-CH"), { "1 200.50 CHF": 1200.5, "1 200,50": 1200.5 });
    expectCells("float64", accounting(), { "12 zł": 12, USD12: 12, "(US$5)": -5, "$.50": 0.5, "5 EUR-": -5 });
  });

  test.each([undefined, "en-US", "de-DE", "sv"])(
    "have no units, multiples or labels when the locale is %s",
    (locale) => {
      const tokens = ["12 kg", "5k", "5K", "5 K", "1e", "12abc", "12 ABC", "5 M€", "5k$", "$5M", "Q1", "5L", "Rs.500"];
      expectCells("float64", accounting(locale), refused([...tokens, "$5 USD", "USD", "12 usd"]));
    },
  );

  test("have a sign that is also a unit only where the locale writes it", () => {
    expectCells("float64", accounting("hu"), { "12 Ft": 12 });
    expectCells("float64", accounting("en-US"), refused(["12 Ft", "12 L", "5 KM"]));
    expectCells("float64", accounting(), refused(["12 Ft", "R 12"]));
  });

  test("show a table's marks, as other numbers do", () => {
    for (const sign of ["€", "EUR", "zł"]) {
      const table = parseTable(`item;price\na;1.200 ${sign}\nb;2.300,50 ${sign}\nc;4,25 ${sign}\n`, accounting());
      expect(table.column("price").toArray()).toEqual([1200, 2300.5, 4.25]);
    }
  });

  test("name their currency", () => {
    const rules = rulesFor("float64", accounting());
    const tokens = ["($5)", " −5 kr ", "CHF-5", "R$ 5", "5", "5 kg"];
    expect(tokens.map((token) => currencyOf(token, rules))).toEqual(["$", "kr", "CHF", "R$", "", ""]);
  });
});

test("a literal may have Fortran's exponent", () => {
  const cases = { "1.0D+03": 1000, "-2.5d-2": -0.025, "1D3": 1000, "1.0D": 1, "0x1D3": 0x1d3 };
  expectCells("float64", { syntax: "literal" }, { ...cases, ...refused(["1D+", "D3", "1D3D", "1e2D3"]) });
  expectCells("float64", {}, { "1.0D+03": null });
});

describe("trueValues and falseValues", () => {
  const words = { trueValues: ["Yes", "y", "да"], falseValues: ["no", "n", "not at all, by no means"] };

  test("are read in any case, beside true and false", () => {
    const cases = { YES: true, " y ": true, ДА: true, nO: false, "Not at all, by no means": false, True: true };
    expectCells("bool", words, { ...cases, ...refused(["ye", "yess", "1"]) });
    expectCells("auto", words, cases);
    expect(outcomes(parseTable("a,b\nyes,1\nN,2\nNA,3", words).column("a"))).toEqual([true, false, null]);
  });

  test("may be numbers, which auto still reads as numbers", () => {
    const digits = { trueValues: ["1"], falseValues: ["0", "-"] };
    expectCells("bool", digits, { 1: true, 0: false, "-": false });
    expectCells("auto", digits, { 1: 1 });
  });

  test("cannot share a word", () => {
    expect(() => parse("y", "bool", { trueValues: ["y"], falseValues: ["Y"] })).toThrow(/"y" is in both/);
    expect(() => parse("y", "bool", { falseValues: [""] })).toThrow(/empty word/);
  });
});
