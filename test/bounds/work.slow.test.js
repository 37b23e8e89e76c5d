// Work is counted, never timed. A loop that nothing counts gets an input that quadratic work could not finish.
import { describe, expect, test } from "vitest";
import { inChild, MB } from "./child.js";

/** Linear work gives 10 and quadratic 100. A buffer that doubles can be twice as lucky at one size as at another. */
const MOST_GROWTH = 22;

function expectLinear([small, large]) {
  expect(small.bytes).toBeGreaterThan(0);
  expect(large.bytes / small.bytes, "growth of the bytes moved").toBeLessThan(MOST_GROWTH);
  const callsIn = ({ kernelCalls, handlerCalls }) => kernelCalls + handlerCalls;
  expect(callsIn(large) / (callsIn(small) + 10), "growth of the calls to and from the kernel").toBeLessThan(
    MOST_GROWTH,
  );
}

async function readShape(tools, { name, way, n }) {
  const { create, type, options } = tools.SHAPES[name];
  const ways = {
    whole: (input) => (type ? tools.parse(input, type, options).length : tools.parseTable(input, options).rowCount),
    file: async () => (await tools.readTable("shape", { ...options, threads: 1 })).rowCount,
    splits: async () => {
      let rows = 0;
      for (const split of await tools.planSplits("shape", 3, options)) {
        rows += (await tools.readTable("shape", split)).rowCount;
      }
      return rows;
    },
    stream: async (input) => {
      const chunks = [];
      for (let at = 0; at < input.length; at += 16384) chunks.push(input.subarray(at, at + 16384));
      let rows = 0;
      for await (const batch of tools.parseTableStream(chunks, options)) rows += batch.rowCount;
      return rows;
    },
  };
  tools.parse("1", "int32");
  const runs = [];
  for (const size of [n, 10 * n]) {
    const input = create(size);
    if (way === "file" || way === "splits") tools.fs.writeFileSync("shape", input);
    runs.push(await tools.counted(() => ways[way](input)));
  }
  return runs;
}

describe("ten times the input is about ten times the work", () => {
  test.each([
    ["array of nulls", "whole", 400_000],
    ["gzip", "file", 100_000],
    ["one long record", "file", 600_000, 2],
    ["one long record", "splits", 300_000, 2],
    ["one long record", "stream", 100_000, 2],
    ["more columns", "whole", 1000, 20],
    ["more rows of a wide table", "file", 200],
    ["sparse keyed log", "whole", 4000],
    ["short rows", "file", 3000],
    ["all missing", "file", 40_000],
    ["all bad", "file", 40_000],
    ["growing decimal scale", "whole", 1000],
  ])("for the shape %j, read as %j", (name, way, n, fixedRows) => {
    const runs = inChild(readShape, { name, way, n }, { heapMB: 256 });
    expect(runs.map(({ result }) => result)).toEqual([fixedRows ?? n, fixedRows ?? 10 * n]);
    expectLinear(runs);
  });
});

test.each(["int32", "string"])("an array that starts with nulls asks for no more room than it needs, as %s", (type) => {
  const { result, allocated } = inChild(
    ({ parse, counted }, type) =>
      counted(() => {
        const column = parse([...Array(30_000).fill(null), ...Array(100_000).fill("12345")], type);
        return [column.length, column.missingCount, column.toArray().filter((cell) => `${cell}` === "12345").length];
      }),
    type,
  );
  expect(result).toEqual([130_000, 30_000, 100_000]);
  expect(allocated).toBeLessThan(16 * MB);
});

test("a scale that grows with every cell costs about what it does in reverse", () => {
  const [falling, rising] = inChild(async ({ parse, counted }) => {
    const tokens = Array.from({ length: 400 }, (_, row) => `1e-${row + 1}`);
    const read = (list) => {
      const { scale, values } = parse(list.join("\n"), "bigdecimal");
      return [scale, list.every((token, row) => values[row] === 10n ** BigInt(400 - Number(token.slice(3))))];
    };
    return [await counted(() => read(tokens.toReversed())), await counted(() => read(tokens))];
  });
  expect([falling.result, rising.result]).toEqual(Array(2).fill([400, true]));
  expect(rising.bytes).toBeLessThan(4 * falling.bytes);
  expect(rising.kernelCalls).toBeLessThan(4 * falling.kernelCalls + 20);
});

test.each([
  ["windows-1252", "latin1", 5],
  ["utf-16le", "utf16le", 10],
])(
  "every problem of a long input in %s gets its line and offset without quadratic work",
  (encoding, nodeName, rowBytes) => {
    const rows = 200_000;
    const found = inChild(
      ({ parse }, { encoding, nodeName, rows }) => {
        const { problems } = parse(Buffer.from("café\n".repeat(rows), nodeName), "int32", {
          encoding,
          maxProblems: Infinity,
        });
        return { count: problems.length, last: problems.at(-1) };
      },
      { encoding, nodeName, rows },
      { heapMB: 256 },
    );
    expect(found).toMatchObject({ count: rows, last: { text: "café", line: rows, offset: (rows - 1) * rowBytes } });
  },
);

// Detection looks at a limited head, so one call would end even if it were quadratic. Fifty would not.
test.each(["a", "a,b"])("a long first line of q=a=a=…%s is read without quadratic work", (end) => {
  const pairs = "a=".repeat(30_000);
  const text = inChild(({ parseTable }, line) => {
    const tables = Array.from({ length: 50 }, () => parseTable(line));
    return JSON.stringify([tables[49].names, tables[49].toObjects()]);
  }, `q=${pairs}${end}\n`);
  expect(text.includes(`${pairs}a`)).toBe(true);
});
