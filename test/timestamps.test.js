import { describe, expect, test } from "vitest";
import { seeded } from "../bench/random.js";
import { parse, parseTable, tryParse } from "../src/index.ts";

/** Whole seconds in the years that two digits can name. */
function instants(seed, count = 150) {
  const random = seeded(seed);
  return Array.from(
    { length: count },
    () => new Date(random.between(400, 35000) * 864e5 + random.between(0, 86399) * 1000),
  );
}

/** Both the kernel and the grammar must read each text as its date, cut to a multiple of `step` milliseconds. */
function expectDates(dates, write, step, options) {
  const texts = dates.map((date) => write(date));
  const expected = dates.map((date, at) => [texts[at], BigInt(date - (date % step))]);
  const settings = { ...options, unit: "ms" };
  const column = parse(texts, "timestamp", settings);
  expect(texts.map((text, at) => [text, column.get(at)])).toEqual(expected);
  expect(texts.map((text) => [text, tryParse(text, "timestamp", settings)])).toEqual(expected);
}

const intl = (locale, options) => new Intl.DateTimeFormat(locale, { timeZone: "UTC", ...options }).format;
const [DAY, MINUTE, SECOND] = [864e5, 6e4, 1000];

describe("timestamps", () => {
  test.each(["en-US", "en-GB", "en-AU", "en-CA", "en-IN", "en-ZA"])("read what Intl writes in %s", (locale) => {
    for (const dateStyle of ["short", "medium", "long", "full"]) {
      const options = dateStyle === "short" || locale === "en-ZA" ? { locale } : {};
      for (const [timeStyle, step] of [
        [undefined, DAY],
        ["short", MINUTE],
        ["long", SECOND],
      ])
        expectDates(instants(1, 60), intl(locale, { dateStyle, timeStyle }), step, options);
    }
  });

  test.each([
    "America/New_York",
    "America/Chicago",
    "America/Denver",
    "America/Los_Angeles",
    "Asia/Kolkata",
    "Europe/Berlin",
  ])("read the zone that Intl writes for %s", (timeZone) =>
    expectDates(instants(2), intl("en-US", { dateStyle: "full", timeStyle: "long", timeZone }), SECOND),
  );

  test.each("de fr es it nl pt-BR sv pl cs hu ko ja zh fi da ru bg hr sr tr id he lt nb".split(" "))(
    "read the numeric dates of %s with that locale",
    (locale) => {
      expectDates(instants(3, 60), intl(locale), DAY, { locale });
      expectDates(instants(4, 60), intl(locale, { dateStyle: "short", timeStyle: "medium" }), SECOND, { locale });
    },
  );

  test.each([
    ["toString", String, SECOND],
    ["toUTCString", (date) => date.toUTCString(), SECOND],
    ["Go", (date) => new Date(+date + 36e5).toISOString().replace("T", " ").replace(".000Z", " +0100 CET"), SECOND],
    ["a spreadsheet", (date) => date.toUTCString().replace(/.{5}(..) (...) ..(..).*/, "$1-$2-$3"), DAY],
    ["German, without a locale", intl("de"), DAY],
  ])("read the notation of %s", (_, write, step) => expectDates(instants(5), write, step));

  test("put two-digit years from 1969 to 2068", () => {
    const dates = [new Date("1969-01-01"), new Date("2068-12-31")];
    expectDates(dates, intl("en-US", { dateStyle: "short" }), DAY, { dateOrder: "mdy" });
  });

  test("prefer dateOrder to locale, and keep the orders of two columns apart", () => {
    const types = { a: { type: "timestamp", dateOrder: "dmy" }, b: "timestamp" };
    const table = parseTable("a,b\n01/02/2024,01/02/2024\n", { types, locale: "en-US", unit: "ms" });
    expect(["a", "b"].map((name) => Number(table.column(name).get(0)))).toEqual([
      Date.UTC(2024, 1, 1),
      Date.UTC(2024, 0, 2),
    ]);
  });

  test.each([
    ["31 February 2024", {}, /no such day/],
    ["29 Feb 2024 13:00 PM", {}, /from 1 to 12/],
    ["29 Feb 2024 25:00", {}, /no such time/],
    ["Fri, 29 Feb 2024 12:30:45 GMT", {}, /weekday does not match/],
    ["29 Feb 2024 12:30 IST", {}, /zone is unknown or ambiguous/],
    ["2024-02-29 12:30 CST", {}, /zone is unknown or ambiguous/],
    ["01/02/2024", {}, /set dateOrder/],
    ["25/02/2024", {}, /set dateOrder/],
    ["02.25.2024", {}, /set dateOrder/],
    ["1.10.12", {}, /set dateOrder/],
    ["5/9/2567", { locale: "th" }, /set dateOrder/],
    ["02/25/2024", { dateOrder: "dmy" }, /contradicts/],
    ["25/02/2024", { locale: "en-US" }, /contradicts/],
    ["01/02/2024", { dateOrder: "ymd" }, /contradicts/],
    ...["1.2.3", "10.1.12.20", "3-1", "Feb 29 12:30:45", "Feb 2024", "2024-02-29 12.30", "1700000000"].map((text) => [
      text,
      { dateOrder: "dmy" },
      /expected a real date/,
    ]),
  ])("flag %j under the options %o, and give the reason", (text, options, reason) => {
    const { problems } = parse([text], "timestamp", options);
    expect(problems).toMatchObject([{ code: "syntax", message: expect.stringMatching(reason) }]);
  });

  test.each(Object.entries({ s: 9, ms: 6, us: 3, ns: 0 }))("read epochs in %s exactly", (epoch, places) => {
    const random = seeded(6);
    const nanoseconds = Array.from(
      { length: 300 },
      () => BigInt(random.between(-2e9, 2e9)) * 10n ** 9n + BigInt(random.between(0, 999999999)),
    );
    const point = new RegExp(`(?=\\d{${places}}$)`);
    const withFractions = nanoseconds.map((value) => String(value).replace(point, "."));
    expect([...parse(withFractions, "timestamp", { epoch }).values]).toEqual(nanoseconds);
    const size = 10n ** BigInt(places);
    const whole = nanoseconds.map((value) => value / size);
    expect([...parse(whole.map(String), "timestamp", { epoch }).values]).toEqual(whole.map((value) => value * size));
  });

  test("flag epochs that do not fit the unit, and still read dates among them", () => {
    const column = parse(["1500", "1e30", "1970-01-02"], "timestamp", { epoch: "ms", unit: "s" });
    expect(column.problems.map(({ code }) => code)).toEqual(["inexact", "overflow"]);
    expect(column.get(2)).toBe(86400n);
  });
});
