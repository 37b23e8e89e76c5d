import { describe, expect, test } from "vitest";
import { ParseError, parseTable, parseTableStream } from "../../src/index.ts";
import { collect, thrownBy } from "../support/helpers.js";

describe("at the limits of delimited text,", () => {
  test("an unclosed quote stops at the record limit", async () => {
    let sent = 0;
    function* endless() {
      yield 'a,b\n1,2\n3,"';
      for (; ; sent++) yield "x,y\n".repeat(16384);
    }
    const error = await collect(parseTableStream(endless())).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toMatchObject({ code: "limit", line: 3, message: expect.stringMatching(/quote.*maxRecordBytes/) });
    expect(sent).toBeLessThan(400);
  });

  test("a long record is read when it is allowed", () => {
    const text = `s,n\n"${"x".repeat(3e6)}",1\n`;
    expect(parseTable(text).column("s").get(0).length).toBe(3e6);
    expect(thrownBy(() => parseTable(text, { maxRecordBytes: 1e6 }))).toMatchObject({ code: "limit", line: 2 });
  });

  test("16,384 columns are read, and more are refused", () => {
    const wide = (count) => `${Array.from({ length: count }, (_, at) => `c${at}`)}\n${Array(count).fill(1)}\n`;
    expect(parseTable(wide(16384)).column(16383).get(0)).toBe(1);
    expect(thrownBy(() => parseTable(wide(16385)))).toMatchObject({
      code: "limit",
      message: expect.stringMatching(/16384/),
    });
    expect(thrownBy(() => parseTable(`a,b\n1,2\n${"1,".repeat(5e5)}\n`))).toMatchObject({ code: "limit", line: 3 });
  });
});
