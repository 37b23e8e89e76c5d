// The kernel against the grammar, on columns of dates in every spelling.

import { parse } from "../../src/index.ts";
import { Failure } from "../../src/values/grammar/numeral.ts";
import { fixedScale, readToken } from "../../src/values/grammar/token.ts";
import { rulesFor } from "../../src/values/options/rules.ts";
import { outcomes } from "../support/helpers.js";
import { assertSameCells, fuzz } from "./harness.js";
import { digitRun, mutate } from "./mutate.js";

const PIECES = [..."0129 .,-+/:TtZAPMmrey()[]@_\0\u00a0\u202f", "at ", "GMT", "UT", "CST", "Sep", "Mon "];
const MONTHS = "January February March April May June July August September October November December".split(" ");
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

// In a pattern, a character in braces stands for a field.
const DATES = [
  ..."{Y}-{m}-{d} {Y}/{m}/{d} {d}.{m}.{Y} {d}/{m}/{Y} {m}/{d}/{Y} {m}/{d}/{y} {d}.{m}.{y} {y}-{m}-{d}".split(" "),
  ..."{d}-{N}-{y}|{d}/{N}/{Y}|{d} {N} {Y}|{N} {d}, {Y}|{N}. {d} {y}|{Y}-{N}-{d}|{d} {N}, {Y}|{N}-{d}-{Y}".split("|"),
  ..."{W}, {d} {N} {Y}|{W} {N} {d} {Y}|{W}, {m}/{d}/{Y}|{d}. {m}. {Y}|{Y}. {m}. {d}.|{Y}{m}{d}".split("|"),
];
const JOINS = [" ", " ", " ", ", ", "T", " at ", ":", "  "];
const CLOCKS =
  "{H}:{M}|{H}:{M}:{M}|{H}:{M}:{M}.{f}|{H}.{M}.{M}|{H}{M}{M}|{h}:{M} {P}|{h}:{M}:{M}\u202f{P}|{h}{P}".split("|");
const ZONES = "|||Z| GMT| UT| {U}| {s}{H}{M}|{s}{H}:{M}| GMT{s}{H}| {s}0{h}00 {U}| {s}0100 CET| -0300 -03".split("|");

function dateShape(random) {
  const zone = random.pick([...ZONES, " GMT{s}0100 (Central European Standard Time)"]);
  const time = random.pick(JOINS) + random.pick(CLOCKS) + zone;
  const pattern = random.pick(DATES) + random.pick(["", time, time]);
  const [width, letters, places] = [random.pick([1, 2]), random.pick([3, 3, 4, 9, 9]), random.between(1, 10)];
  const halves = random.pick([
    ["AM", "PM"],
    ["am", "pm"],
    ["a.m.", "p.m."],
    ["AM", "PM", "pm", "CM"],
  ]);
  const [before, after] = random.pick([
    ["", ""],
    ["", ""],
    ["", ""],
    ["[", "]"],
    [" ", "  "],
  ]);
  const padded = (number) => String(number).padStart(width, "0");
  return () => {
    const year = random.pick([random.between(1969, 2068), random.between(1675, 2265), random.between(1000, 9999)]);
    const [month, day] = [random.between(0, 11), random.between(1, 31)];
    const weekday = new Date(Date.UTC(year, month, day + Number(random.fraction() < 0.05))).getUTCDay();
    const fields = {
      Y: () => year,
      y: () => String(year).slice(2),
      m: () => padded(month + 1),
      d: () => padded(day),
      N: () => MONTHS[month].slice(0, letters),
      W: () => WEEKDAYS[weekday].slice(0, letters),
      H: () => padded(random.between(0, 24)),
      h: () => padded(random.between(0, 13)),
      M: () => String(random.pick([0, random.between(0, 60)])).padStart(2, "0"),
      f: () => digitRun(random, places),
      P: () => random.pick(halves),
      s: () => random.pick(["+", "-"]),
      U: () => random.pick("EST EDT CST CDT MST MDT PST PDT UTC BST est".split(" ")),
    };
    return before + pattern.replace(/\{(.)\}/g, (_, field) => fields[field]()) + after;
  };
}

function epochShape(random) {
  const [digits, places] = [random.pick([1, 9, 10, 10, 13, 16, 19]), random.pick([0, 0, 3, 6, 10])];
  const signs = random.pick([[""], ["", "-"]]);
  return () => random.pick(signs) + digitRun(random, digits) + (places ? `.${digitRun(random, places)}` : "");
}

fuzz("the kernel reads dates and epochs as the grammar does", 100_000, (random) => {
  const options = {
    ...random.pick([{}, {}, { dateOrder: "dmy" }, { dateOrder: "mdy" }, { dateOrder: "ymd" }, { locale: "en-GB" }]),
    ...random.pick([
      {},
      {},
      {},
      {},
      { syntax: "strict" },
      { syntax: "accounting" },
      { syntax: "literal" },
      { percent: true },
      { missing: ["0", "1/1/2000"] },
    ]),
    unit: random.pick(["s", "ms", "us", "ns"]),
    round: random.pick(["exact", "exact", "trunc", "floor", "ceil", "halfExpand", "halfEven"]),
    epoch: random.fraction() < 0.25 ? random.pick(["s", "ms", "us", "ns"]) : undefined,
  };
  const shapes = Array.from({ length: random.pick([1, 1, 1, 2, 30]) }, () =>
    random.fraction() < (options.epoch ? 0.7 : 0.02) ? epochShape(random) : dateShape(random),
  );
  const [dirt, gaps] = [random.pick([0, 0.01, 0.5]), random.pick([0, 0, 0.2])];
  const tokens = Array.from({ length: random.pick([3, 70, 200, 400]) }, () =>
    random.fraction() < gaps ? random.pick(["", "NA", "soon"]) : mutate(random.pick(shapes)(), random, PIECES, dirt),
  );
  const rules = rulesFor("timestamp", options);
  const expected = tokens.map((token) => {
    const reading = readToken(token, "timestamp", fixedScale("timestamp", rules), rules);
    return reading instanceof Failure ? `!${reading.code}` : reading;
  });
  const column = parse(`${tokens.join("\n")}\n`, "timestamp", { ...options, maxProblems: Infinity });
  assertSameCells(outcomes(column), expected, (index) => ({ token: tokens[index], options }));
  return tokens.length;
});
