// The kernel against the grammar, for every type and option.
import { test } from "vitest";
import { parse, tryParse } from "../../src/index.ts";
import { isLongId, needOf, widerType } from "../../src/values/grammar/inference.ts";
import { Failure, scaleNumeral } from "../../src/values/grammar/numeral.ts";
import { cellOf, fixedScale, readToken, scaleOfToken } from "../../src/values/grammar/token.ts";
import { rulesFor } from "../../src/values/options/rules.ts";
import { TYPES } from "../../src/values/types.ts";
import { outcomes } from "../support/helpers.js";
import { assertSameCells, fuzz } from "./harness.js";
import { digitRun, mutate } from "./mutate.js";

const PIECES = [
  ..."0159.,-+eE xX_'$%()#:/dDKTZsmhnf\t\0\u00a0\u202f−٣€é’µ．－",
  "00",
  "NA",
  "inf",
  "e-",
  "99999999",
  ".000",
];
const WORDS = ["", "NA", "-", "null", "\\N", "NaN", "-inf", "Infinity", "true", "FALSE", "-99", " ", "error", "-0"];
const BASE64URL = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const CONVENTIONS = [{}, {}, {}, { decimal: "," }, { group: "," }, { group: "'" }, { decimal: "٫" }].concat(
  ["de-DE", "fr-FR", "en-IN", "de-CH", "de-AT", "fr-CH", "en-NL", "hu", "da", "pt-CV"].map((locale) => ({ locale })),
);

function randomOptions(random, type) {
  const options = { ...random.pick(CONVENTIONS) };
  const sometimes = (chance, name, choices) => {
    if (random.fraction() < chance) options[name] = random.pick(choices);
  };
  sometimes(0.3, "syntax", ["strict", "literal", "accounting", "accounting"]);
  sometimes(0.4, "round", ["trunc", "floor", "ceil", "halfExpand", "halfEven"]);
  sometimes(0.6, "scale", [0, 1, 2, 6, 18, 25]);
  sometimes(0.7, "unit", ["s", "ms", "us"]);
  sometimes(0.15, "missing", [["-99", "0"], [], ["NaN", "true", "é"], ["1s", "a marker longer than sixteen bytes"]]);
  sometimes(type === "bool" || type === "auto" ? 0.4 : 0, "trueValues", [
    ["yes", "Y", "да"],
    ["1", "sí", "NaN"],
  ]);
  if (options.trueValues) options.falseValues = ["no", "N", "0", "None", "straße", "longer than fourteen"];
  if (type !== "timestamp") sometimes(0.15, "percent", [true]);
  const takesRadix =
    !options.percent &&
    (type === "auto" || TYPES[type].kind === "integer") &&
    !/literal|accounting/.test(options.syntax);
  if (takesRadix) sometimes(0.2, "radix", [2, 8, 16, 16, 16, 36]);
  if (takesRadix && !options.radix) sometimes(0.08, "alphabet", [BASE64URL, "01é", "9876543210"]);
  return options;
}

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec FEB dec Foo J@n".split(" ");

/** Timestamps that differ only in their fields, so that the kernel reads them by a template. */
function oneTimeSpelling(random, year, two) {
  const day = () => random.pick([two(32), two(32), "28", "29", "30", "31"]);
  const isoDate = () => `${year()}-${random.pick([two(13), two(13), "02"])}-${day()}`;
  const date = random.pick([
    () => `${isoDate()}T`,
    () => `${isoDate()} `,
    () => `${day()}/${random.pick(MONTHS)}/${year()}:`,
  ]);
  const [places, zeros] = [random.between(1, 9), "0".repeat(random.pick([0, 0, 3]))];
  const fraction = random.pick([
    () => "",
    () => `.${digitRun(random, places)}${zeros}`,
    () => `,${digitRun(random, random.between(1, places))}`,
  ]);
  const sign = () => random.pick([..."++++----,"]);
  const word = random.pick(["", "", "Z", "z", " UTC"]);
  const zone = random.pick([
    () => word,
    () => word,
    () => `${sign()}${two(24)}:${two(60)}`,
    () => ` ${sign()}${two(24)}${two(60)}`,
    () => `${sign()}${two(24)}`,
  ]);
  const full = () => `${date()}${two(24)}:${two(60)}:${two(60)}${fraction()}${zone()}`;
  const spelling = random.pick([full, full, full, full, isoDate, () => `${date()}${two(24)}:${two(60)}`]);
  const padding = " ".repeat(random.pick([0, 0, 0, 1, 14]));
  return () => padding + spelling();
}

function timeShape(random, type) {
  const two = (most) => String(random.between(0, most)).padStart(2, "0");
  const fraction = () => random.pick(["", "", `.${digitRun(random, random.between(1, 11))}`, ".250", ",5"]);
  if (type === "duration") {
    const term = () =>
      random.digits(1, random.pick([2, 4, 12])) + fraction() + random.pick(["ns", "us", "µs", "ms", "s", "m", "h"]);
    return () => random.pick(["", "", "-"]) + Array.from({ length: random.between(1, 3) }, term).join("");
  }
  const year = () =>
    String(random.pick([random.between(0, 9999), random.between(1670, 2270), 2000, 1900])).padStart(4, "0");
  const clock = () => `${two(24)}:${two(60)}:${two(60)}`;
  const zone = () => random.pick(["", "Z", `+${two(24)}:${two(60)}`, `-${two(14)}00`, ` +${two(14)}30`, `+${two(14)}`]);
  if (random.fraction() < 0.7) return oneTimeSpelling(random, year, two);
  return random.pick([
    () => `${year()}-${two(13)}-${two(32)}${random.pick(["T", "T", " "])}${clock()}${fraction()}${zone()}`,
    () => `${year()}-${two(13)}-${two(32)}`,
    () => `${two(32)}/${random.pick(["Jan", "Feb", "may", "Nov", "Dec", "Foo"])}/${year()}:${clock()}${zone()}`,
  ]);
}

const CURRENCIES = [..."$$€€£¢¥₠₹₿¡¦₟RK", "", "CHF", "EUR", "R$", "kr", "kr.", "zł", "Ft", "F CFA", "kg"];
const BOOLEANS = ["true", "False", "YES", "y", "No", "n", "ДА", "Да", "дА", "SÍ", "1", "0", "none", "STRASSE", "nan"];

/** Mostly one currency on one side, with every way to be negative. */
function amountShape(random, signs) {
  const affixed = () => {
    const [currency, space] = [random.pick(signs), random.pick(["", "", " ", "\u00a0", "\u202f"])];
    return random.pick([(token) => currency + space + token, (token) => token + space + currency]);
  };
  const usual = affixed();
  return (token) => {
    const amount = (random.fraction() < 0.95 ? usual : affixed())(token);
    const negatives = [`(${amount})`, `-${amount}`, `−${amount}`, `${amount}-`, usual(`(${token})`)];
    const odd = [token, amount.replace(/\s/, ""), usual(token.replace(/^\d+/, ""))];
    return random.pick([amount, amount, random.pick(negatives), random.pick([amount, ...odd])]);
  };
}

/** A column keeps to one shape, as real ones do, so that the kernel's choice of loop is put to the test too. */
function numberShape(random, type, rules) {
  const longest = random.pick([1, 3, 4, 5, 8, 9, 12, 16, 19, 21, 30, 40]);
  const places = random.pick([0, 0, 0, 1, 2, 3, 6, 17, 24]);
  const signs = random.pick([[""], ["", "-"], ["", "-", "+"]]);
  const [grouped, exponent, padded, nearLimit] = [0.7, 0.2, 0.1, 0.15].map((chance) => random.fraction() < chance);
  const groupPattern = rules.groupSize === 2 ? /\B(?=(\d\d)*\d{3}$)/g : /\B(?=(\d{3})+$)/g;
  const marks = random.pick([rules.groups, [random.pick(rules.groups)], [random.pick(rules.groups)]]);
  const amount = amountShape(random, rules.percent ? [..."%%%%%٪$"] : CURRENCIES);
  return () => {
    let token = String(BigInt(digitRun(random, random.between(1, longest))));
    if (nearLimit) token = String((TYPES[type]?.range?.[1] ?? 2n ** 53n) + BigInt(random.between(-1, 2)));
    if (rules.digitValues) token = Array.from(token, () => random.pick(rules.digits)).join("");
    else if (grouped && rules.groups.length > 0) token = token.replace(groupPattern, random.pick(marks));
    if (places > 0)
      token += rules.decimal + random.pick(["0".repeat(places), "5", digitRun(random, random.between(1, places))]);
    if (exponent)
      token +=
        random.pick(["e", "e-", "E+", ...(rules.syntax === "literal" ? ["D+", "d"] : [])]) +
        random.between(0, random.pick([3, 45, 330]));
    if (/literal/.test(rules.syntax) || rules.digits.length === 16)
      token = random.pick(["", "", "0x", "#", "0"]) + token;
    token = random.pick(signs) + token;
    if (rules.syntax === "accounting" || rules.percent) token = amount(token);
    return padded ? `${" ".repeat(random.between(0, 18))}${token}${random.pick(["", " ", "\t"])}` : token;
  };
}

function expectedType(tokens, rules) {
  const needs = tokens.map((token) => needOf(token, rules)).filter((need) => need !== null);
  const join = (a, b) => ({ type: widerType(a, b), exactAsFloat: a.exactAsFloat && b.exactAsFloat });
  return needs.length === 0 ? "bool" : needs.reduce(join).type;
}

function spellsLongId(token, rules) {
  const numeral = needOf(token, rules)?.numeral;
  const value = numeral && scaleNumeral(numeral, 0, "exact");
  return typeof value === "bigint" && isLongId(numeral, value);
}

function expectedCells(tokens, type, rules) {
  if (TYPES[type].kind === "text")
    return tokens.map((token) => (token === "" || rules.textMarkers.includes(token) ? null : token));
  const scale = fixedScale(type, rules) ?? Math.max(...tokens.map((token) => scaleOfToken(token, type, rules)));
  return tokens.map((token) => {
    const reading = readToken(token, type, scale, rules);
    return reading instanceof Failure ? `!${reading.code}` : reading === null ? null : cellOf(reading, type, scale);
  });
}

fuzz("the kernel reads tokens as the grammar does", 150_000, (random) => {
  const type = random.pick([
    ...Object.keys(TYPES),
    "auto",
    "auto",
    "float64",
    "int32",
    "timestamp",
    "timestamp",
    "bigint",
  ]);
  const options = randomOptions(random, type);
  const rules = rulesFor(type, options);
  const timed = type === "timestamp" || type === "duration";
  const wordCount = options.trueValues ? random.between(2, BOOLEANS.length) : 2;
  const shape = timed
    ? timeShape(random, type)
    : type === "bool" || (options.trueValues && random.fraction() < 0.5)
      ? () => random.pick(BOOLEANS.slice(0, wordCount))
      : numberShape(random, type, rules);
  const dirt = random.pick([0, 0, 0.002, 0.05, 0.5]);
  const [gaps, gap] = [random.pick([0, 0, 0, 0.3]), random.pick(WORDS)];
  const tokens = Array.from({ length: random.pick([1, 7, 70, 150, 300, 300, 1500]) }, () =>
    random.fraction() < gaps
      ? gap
      : random.fraction() < dirt / 3
        ? random.pick(WORDS)
        : mutate(shape(), random, PIECES, dirt),
  );
  // A far-off exponent would give every cell of such a column thousands of digits.
  if (type.startsWith("big") && tokens.some((token) => /[de][-+−]?[\d٣_]{4}/i.test(token))) return 0;

  const input = random.pick([tokens, `${tokens.join(random.pick(["\n", "\r\n"]))}\n`]);
  const column = parse(input, type, { ...options, maxProblems: Infinity });
  const chosen = type === "auto" ? expectedType(tokens, rules) : type;
  const context = (index) => ({ token: tokens[index], type, chosen, options });
  // Ids such as 9007199254740993.0 keep a column one of integers, by a rule that `expectedType` leaves out.
  const mayBeIds = type === "auto" && column.type !== chosen && TYPES[column.type].big;
  if (mayBeIds && tokens.some((token) => spellsLongId(token, rules))) return 0;
  assertSameCells([column.type], [chosen], context);
  assertSameCells(outcomes(column), expectedCells(tokens, chosen, rules), context);

  const empty = chosen === "string" ? [] : [...column.values].filter((_, index) => column.get(index) === null);
  assertSameCells(
    empty.map(Number),
    empty.map(() => (TYPES[chosen].kind === "float" ? Number.NaN : 0)),
    () => ({ type, options }),
  );

  if (TYPES[type]?.kind === "integer" || TYPES[type]?.kind === "float") {
    const plain = expectedCells(tokens, type, rulesFor(type, undefined)).map((cell) =>
      typeof cell === "string" ? null : cell,
    );
    assertSameCells(
      tokens.map((token) => tryParse(token, type)),
      plain,
      context,
    );
  }
  return tokens.length;
});

test("a template reads the days of every century as Date does", () => {
  const [first, last] = [Date.parse("0000-01-01T00:00:00Z"), Date.parse("9999-12-31T00:00:00Z")];
  // A step of 97 days and a little meets every month, day and hour.
  const step = 97 * 86_400_000 + 3_661_001;
  const times = Array.from({ length: Math.floor((last - first) / step) }, (_, index) => first + index * step);
  const tokens = times.map((time) => new Date(time).toISOString());
  const { values } = parse(tokens, "timestamp", { unit: "ms" });
  assertSameCells([...values], times.map(BigInt), (index) => tokens[index]);
});
