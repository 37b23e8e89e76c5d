// What Intl.NumberFormat writes for a currency or a percentage reads back as the number, with that locale.
import { expect, test } from "vitest";
import { seeded } from "../bench/random.js";
import { parse, tryParse } from "../src/index.ts";
import { FIRST_SEED } from "./fuzz/harness.js";

const LOCALES = `en-US en-GB en-IN en-ZA de-DE de-AT de-CH fr-FR fr-CH fr-CA it-CH es-ES es-MX es-CL pt-BR pt-PT nl sv
  da nb fi pl cs hu ro bg ru uk tr eu el he ar-EG ar-MA fa hi bn mr th id vi ja ko zh-CN`.split(/\s+/);
const USUAL_CURRENCIES = "USD EUR CHF BRL SEK DKK PLN CZK HUF RUB JPY INR ZAR XOF EGP".split(" ");
/** Its narrow sign is K, which after a number is left flagged as a thousand. */
const CURRENCIES = Intl.supportedValuesOf("currency").filter((code) => code !== "MMK");

/** Decimal texts, which Intl formats exactly. */
function randomDecimals(random, places) {
  return Array.from({ length: 24 }, () => {
    const digits = String(random.digits(1, 9)).padStart(places + 1, "0");
    const point = digits.length - places;
    return `${random.pick(["", "-"])}${digits.slice(0, point)}.${digits.slice(point)}0`;
  });
}

function expectReadBack(format, decimals, options) {
  const tokens = decimals.map((decimal) => format.format(decimal));
  const expected = tokens.map((token, at) => [token, Number(decimals[at])]);
  const column = parse(tokens, "float64", options);
  expect(tokens.map((token, at) => [token, column.get(at)])).toEqual(expected);
  expect(tokens.map((token) => [token, tryParse(token, "float64", options)])).toEqual(expected);
}

test.each(LOCALES)("the amounts and percentages that Intl writes in %s read back", (locale) => {
  const random = seeded(LOCALES.indexOf(locale) + FIRST_SEED);
  for (const currency of [...USUAL_CURRENCIES, ...Array.from({ length: 9 }, () => random.pick(CURRENCIES))]) {
    const format = new Intl.NumberFormat(locale, {
      style: "currency",
      currency,
      currencyDisplay: random.pick(["symbol", "narrowSymbol", "code"]),
      currencySign: random.pick(["standard", "accounting"]),
    });
    const decimals = randomDecimals(random, format.resolvedOptions().maximumFractionDigits);
    expectReadBack(format, decimals, { locale, syntax: "accounting" });
  }
  for (const places of [0, 2, 5]) {
    const format = new Intl.NumberFormat(locale, { style: "percent", maximumFractionDigits: places });
    expectReadBack(format, randomDecimals(random, places + 2), { locale, percent: true });
  }
});

test("a sign that is also a unit reads on the side where the locale's accounts have it", () => {
  const style = { style: "currency", currency: "HUF", currencyDisplay: "narrowSymbol", currencySign: "accounting" };
  expect(tryParse((595003).toLocaleString("nb", style), "float64", { locale: "nb", syntax: "accounting" })).toBe(
    595003,
  );
  expect(tryParse("6 Ft", "float64", { locale: "en", syntax: "accounting" })).toBe(null);
});
