import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { init, ParseError, parse } from "../src/index.ts";
import { bytes, latin1, outcomes, thrownBy } from "./support/helpers.js";

fc.configureGlobal({ seed: 1, numRuns: 40 });

describe.each(
  [8, 16, 32, 64].flatMap((bits) => [
    [`int${bits}`, bits, true],
    [`uint${bits}`, bits, false],
  ]),
)("%s", (type, bits, signed) => {
  const max = 2n ** BigInt(signed ? bits - 1 : bits) - 1n;
  const min = signed ? -max - 1n : 0n;
  const expected = (value) => (value < min || value > max ? "!overflow" : bits === 64 ? value : Number(value));
  function check(values, end = "\n") {
    const column = parse(values.join(end), type, { maxProblems: Infinity });
    expect(outcomes(column)).toEqual(values.map(expected));
    expect(column.problems.map(({ exact }) => exact)).toEqual(values.filter((value) => value < min || value > max));
  }

  test("agrees with BigInt at every token length", () => {
    for (let length = 1n; length <= 24n; length++) {
      const values = fc.array(fc.bigInt(1n - 10n ** length, 10n ** length - 1n), {
        minLength: 1,
        maxLength: 150,
        size: "max",
      });
      fc.assert(
        fc.property(values, (list) => check(list)),
        { numRuns: 5 },
      );
    }
  });

  test("is exact on both sides of each limit and of each wrap-around", () => {
    const edges = [min, max, 0n, 2n ** 32n, 42n * 10n ** 8n, 2n ** 63n, 2n ** 64n, 1844n * 10n ** 16n, 10n ** 20n];
    check(edges.flatMap((edge) => [-2n, -1n, 0n, 1n, 2n].flatMap((step) => [edge + step, -edge + step])));
  });

  test.each(["\n", "\r\n"])("reads tokens across window edges with %j", (end) => {
    check(fc.sample(fc.bigInt(min, max), 30000), end);
  });
});

test("bitmaps tell missing from failed, and a bad token leaves its neighbours alone", () => {
  const column = parse("1\nNA\n12abc\n\n-5\n", "int32");
  expect([...column.values]).toEqual([1, 0, 0, 0, -5]);
  expect([column.errors[0], column.validity[0], column.errorCount, column.missingCount]).toEqual([
    0b00100, 0b10001, 1, 2,
  ]);
  expect(column.problems).toEqual([
    { index: 2, code: "syntax", text: "12abc", offset: 5, line: 3, message: expect.any(String) },
  ]);
  expect([...column]).toEqual([1, null, null, null, -5]);
  expect([-1, 0.5, 5].map((index) => column.get(index))).toEqual([null, null, null]);
});

describe("as input to parse,", () => {
  const text = "7\n\nx\n-9";
  test.each([
    ["string", text],
    ["Uint8Array", bytes(text)],
    ["Buffer slice", Buffer.from(`99${text}99`).subarray(2, -2)],
    ["ArrayBuffer", bytes(text).buffer],
    ["array", ["7", null, "x", "-9"]],
    ["array with Unicode", ["٧", "", "é", "−9"]],
    ["packed", { bytes: bytes("__7x-9"), offsets: Int32Array.of(2, 3, 3, 4, 6) }],
    ["packed, 64-bit offsets", { bytes: bytes("7x-9"), offsets: BigInt64Array.of(0n, 1n, 1n, 2n, 4n) }],
    ["UTF-8 mark", `\ufeff${text}`],
    ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["mixed line ends", "7\r\n\rx\n-9\r"],
  ])("the form %j gives the same cells as the others", (_name, input) => {
    expect(outcomes(parse(input, "int32"))).toEqual([7, null, "!syntax", -9]);
  });

  test("an empty input has no tokens", () => {
    for (const input of ["", new Uint8Array(0), [], "\ufeff"]) expect(parse(input, "float64").length).toBe(0);
  });

  test("an array's element is one token, whatever it holds", () => {
    expect(outcomes(parse(["1\n2", ...Array(200000).fill(""), "3"], "int8")).filter(Boolean)).toEqual(["!syntax", 3]);
  });

  test("offsets count the bytes of the original", () => {
    expect(parse(bytes("\ufeff1\nx"), "int8").problems[0].offset).toBe(5);
    expect(parse(Buffer.from("\ufeff١\nx", "utf16le"), "int8").problems[0].offset).toBe(6);
    expect(parse(latin1("\xa01\nx"), "int8", { encoding: "latin1" }).problems[0].offset).toBe(3);
  });

  test("text that is not Unicode is flagged, and a real U+FFFD is not", () => {
    expect(outcomes(parse(latin1("caf\xe9\nok"), "string"))).toEqual(["!encoding", "ok"]);
    expect(outcomes(parse(latin1("1\xff\n2"), "int8"))).toEqual(["!encoding", 2]);
    const text = "a\ud800\n\ufffd\n😀";
    for (const input of [text, text.split("\n"), Buffer.from(`\ufeff${text}`, "utf16le")]) {
      expect(outcomes(parse(input, "category"))).toEqual(["!encoding", "\ufffd", "😀"]);
    }
    expect(parse(latin1("\x80"), "string", { encoding: "windows-1252" }).get(0)).toBe("€");
  });

  test("UTF-8 is validated as TextDecoder validates it", () => {
    const edges = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
    const tokens = Array.from({ length: 65536 }, (_, code) =>
      Buffer.from([...Array(code % 17).fill(0x61), ...[0, 4, 8, 12].map((shift) => edges[(code >> shift) & 15])]),
    );
    const column = parse(Buffer.concat(tokens.flatMap((token) => [token, Buffer.of(10)])), "string");
    expect(column.toArray()).toEqual(
      tokens.map((token) => (Buffer.from(String(token)).equals(token) ? String(token) : null)),
    );
  });
});

describe("among the options of parse,", () => {
  test("separator sets where tokens end, and comment skips lines", () => {
    expect(outcomes(parse("1,234", "int32"))).toEqual(["!syntax"]);
    expect(outcomes(parse("1,,2\n3,", "int32", { separator: "," }))).toEqual([1, null, 2, 3]);
    const column = parse("# a b\r\n 1 \t 2\r\n\r\n#3\r\nx #4", "int32", { separator: "whitespace", comment: "#" });
    expect(outcomes(column)).toEqual([1, 2, "!syntax", "!syntax"]);
    expect(column.problems.map(({ line }) => line)).toEqual([5, 5]);
  });

  test("missing replaces the default list, and may hold numbers", () => {
    expect(outcomes(parse("-99\n -99 \nNA\n\n-990", "int16", { missing: [-99] }))).toEqual([
      null,
      null,
      "!syntax",
      null,
      -990,
    ]);
  });

  test.each([
    ["int8", -2],
    ["uint16", 65535],
    ["int32", -7],
    ["uint64", 2n ** 64n - 1n],
    ["bigint", -(10n ** 30n)],
    ["float32", -0.5],
    ["float64", Math.PI],
  ])("fill is the value of the %s cells that the kernel or the grammar refuses", (type, fill) => {
    const { values } = parse("x\nNA\n\n٣x\n\u00a0\n1\n".repeat(50), type, { fill });
    expect([...values].map(String)).toEqual(Array(50).fill([fill, fill, fill, fill, fill, 1].map(String)).flat());
  });

  test("the spare room behind the values holds nothing from earlier use of the memory", () => {
    for (let turn = 0; turn < 70; turn++) {
      const { values } = parse("-1\n".repeat(150_000 + (turn % 7) * 3000), "int32");
      const spare = new Uint8Array(values.buffer, values.byteLength);
      expect([spare.length > 0, spare.some(Boolean)]).toEqual([true, false]);
    }
  });

  test("fill is the value of failed and missing cells, and NaN by default for floats", () => {
    expect([...parse("x\nNA\n1", "int64", { fill: -1 }).values]).toEqual([-1n, -1n, 1n]);
    expect([...parse("x\n\n1", "float32").values]).toEqual([Number.NaN, Number.NaN, 1]);
  });

  test("maxProblems limits the details and not the bitmap", () => {
    const input = "x\n".repeat(50000);
    expect([0, 3, undefined].map((maxProblems) => parse(input, "int8", { maxProblems }).problems.length)).toEqual([
      0, 3, 100,
    ]);
    expect(parse(input, "int8").errors.every((byte) => byte === 255)).toBe(true);
  });

  test("onError throws the first failure, and the next call is unharmed", () => {
    const error = thrownBy(() => parse("1\n300\nx", "uint8", { onError: "throw", maxProblems: 0 }));
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toMatchObject({ code: "overflow", index: 1, line: 2, offset: 2, text: "300", exact: 300n });
    expect(parse("4", "uint8").toArray()).toEqual([4]);
  });

  test("into is written in place, and only as far as the values go", () => {
    const into = new Int16Array(4).fill(9);
    expect(parse("1\n2", "int16", { into }).values.buffer).toBe(into.buffer);
    expect([...into]).toEqual([1, 2, 9, 9]);
    expect(() => parse("1\n2\n3\n4\n5", "int16", { into })).toThrow(RangeError);
  });

  test.each([
    [{ seperator: "," }, TypeError, "seperator"],
    [{ separator: ",," }, RangeError, "separator"],
    [{ maxProblems: -1 }, RangeError, "maxProblems"],
    [{ onError: "ignore" }, RangeError, "onError"],
    [{ radix: 37 }, RangeError, "radix"],
    [{ radix: "16" }, TypeError, "radix"],
    [{ alphabet: "aab" }, RangeError, "alphabet"],
    [{ locale: "not a locale" }, RangeError, "locale"],
    [{ decimal: ",", group: "," }, RangeError, "group"],
    [{ fill: 300 }, RangeError, "fill"],
    [{ into: new Int32Array(1) }, TypeError, "into"],
    [{ missing: "NA" }, TypeError, "missing"],
    [{ encoding: "klingon" }, RangeError, "encoding"],
  ])("%j is refused by name", (options, kind, name) => {
    const error = thrownBy(() => parse("1", "int8", options));
    expect(error).toBeInstanceOf(kind);
    expect(error.message).toContain(name);
  });

  test("an unknown type, a wrong input or an option of another type is refused", () => {
    expect(() => parse("1", "integer")).toThrow(/type must be one of/);
    expect(() => parse(5, "int8")).toThrow(TypeError);
    expect(() => parse([1], "int8")).toThrow(/element 0/);
    expect(() => parse({ bytes: bytes("1"), offsets: [0, 2] }, "int8")).toThrow(/offsets\[1\]/);
    expect(() => parse("1", "float64", { radix: 16 })).toThrow(/radix/);
    expect(() => init({})).toThrow(TypeError);
  });
});

test("a result survives later calls, memory growth and changes to its input", () => {
  const input = bytes("12\nab");
  const [numbers, strings] = [parse(input, "int32"), parse(input, "string")];
  input.fill(57);
  expect(parse("x".repeat(3_000_000), "string").get(0)).toHaveLength(3_000_000);
  expect([outcomes(numbers), strings.toArray()]).toEqual([
    [12, "!syntax"],
    ["12", "ab"],
  ]);
});

test("a token over the record limit is refused", () => {
  expect(parse("12345\r\n6", "int32", { maxRecordBytes: 5 }).toArray()).toEqual([12345, 6]);
  expect(thrownBy(() => parse("1\n123456\n", "int32", { maxRecordBytes: 5 }))).toMatchObject({
    code: "limit",
    line: 2,
  });
});
