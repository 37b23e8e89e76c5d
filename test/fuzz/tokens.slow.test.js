// The token scanner against a plain one.
import { parse, parseStream } from "../../src/index.ts";
import { bytes, collect, cutAtRandom, wholeProblems } from "../support/helpers.js";
import { assertSameCells, fuzz } from "./harness.js";

function referenceTokens(text, { separator, comment }) {
  const lines = text.split(/\r\n|\r|\n/);
  return lines.flatMap((line, index) => {
    if (comment !== undefined && line.startsWith(comment)) return [];
    const tokens =
      separator === "whitespace" ? line.split(/[ \t]/).filter(Boolean) : separator ? line.split(separator) : [line];
    if (index === lines.length - 1 && tokens.at(-1) === "") tokens.pop();
    return tokens.map((token) => ({ token, line: index + 1 }));
  });
}

fuzz("tokens are cut as a plain scanner cuts them, for any chunking", 150_000, async (random) => {
  const options = {
    separator: random.pick([undefined, undefined, ",", "whitespace"]),
    comment: random.pick([undefined, "#"]),
  };
  const pieces = ["\n", "\n", "1", "23", "456789", "x", "é", ",", " ", "\t", "#", random.pick(["\n", "\r\n", "\r"])];
  const count = random.pick([3, 30, 300, 3000, 3000, 70000]);
  const text = Array.from({ length: count }, () =>
    random.fraction() < 2e-5 ? "y".repeat(80000) : random.pick(pieces),
  ).join("");
  const expected = referenceTokens(text, options);
  const context = () => ({ text: text.slice(0, 200), options });
  const input = bytes(text);
  assertSameCells(
    parse(input, "string", options).toArray(),
    expected.map(({ token }) => token || null),
    context,
  );

  const all = { ...options, maxProblems: Infinity };
  const problems = parse(input, "bool", all).problems;
  assertSameCells(
    problems.map(({ line }) => line),
    problems.map(({ index }) => expected[index].line),
    context,
  );
  const found = problems.map(({ offset }) => input[offset]);
  assertSameCells(
    found,
    problems.map(({ index }) => bytes(expected[index].token[0])[0]),
    context,
  );
  const streamed = wholeProblems(await collect(parseStream(cutAtRandom(input, random), "bool", all)));
  const place = ({ index, line, offset }) => `${index}:${line}:${offset}`;
  assertSameCells(streamed.map(place), problems.map(place), context);
  return expected.length;
});
