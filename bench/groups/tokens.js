import { parse } from "../../dist/index.js";
import { fromChars } from "../peers/native.js";
import { byteLoop, jsonParse, split } from "../peers/plain-js.js";
import { polarsTokens } from "../peers/polars.js";
import { lines } from "../random.js";
import { raceWorkloads } from "../report.js";

const TOKENS = 1_000_000;

export function tokenWorkload(name, type, bytes) {
  const run = () => parse(bytes, type);
  const { length, errorCount, missingCount } = run();
  const clean = errorCount + missingCount === 0;
  const contenders = [
    { name: "numlane", run, cells: (column) => column.toArray() },
    ...(type === "int32" ? [byteLoop(bytes, length)] : []),
    ...(clean && type !== "int64" && !/^[+.]|^-?0\d|\.$/m.test(bytes.latin1Slice()) ? [jsonParse(bytes)] : []),
    ...(clean || type === "int32" ? [split(bytes, type)] : []),
    polarsTokens(bytes, type),
    ...fromChars(bytes, type),
  ];
  return { name, bytes, values: length, contenders };
}

const generated = (name, type, token) => () => tokenWorkload(name, type, lines(TOKENS, token));

export function badToken(random) {
  const digits = String(random.digits(1, 7));
  return random.pick([
    `${digits}x`,
    `${digits} ${random.digits(1, 2)}`,
    `--${digits}`,
    "error",
    `3${random.digits(10, 11)}`,
  ]);
}

export const uniformInt32 = (random) => random.word() | 0;

export const integers = () =>
  raceWorkloads(
    [
      generated("int32, uniform", "int32", uniformInt32),
      generated("int32, 1 to 9 digits", "int32", (random) => random.digits(1, 9)),
      generated("int32, 1 to 3 digits", "int32", (random) => random.digits(1, 3)),
      generated("int32, 10% bad", "int32", (random) =>
        random.fraction() < 0.1 ? badToken(random) : uniformInt32(random),
      ),
      generated("int64, 19-digit ids", "int64", (random) => `${random.between(1e9, 9e9)}${random.digits(9, 9)}`),
      generated("int64, epoch ms", "int64", (random) => random.between(1.5e12, 1.8e12)),
    ],
    { "JS byte loop": 6, "JSON.parse": 12, "split + Number/BigInt": 25, Polars: 5, "std::from_chars": 1.5 },
  );

export const floats = () =>
  raceWorkloads(
    [
      generated("float64, 17 digits", "float64", (random) => random.fraction().toPrecision(17)),
      generated("float64, coordinates", "float64", (random) => (random.fraction() * 360 - 180).toFixed(6)),
      generated("float64, prices", "float64", (random) => (random.digits(2, 6) / 100).toFixed(2)),
      generated("float64, scientific", "float64", (random) =>
        ((random.fraction() - 0.5) * 10 ** random.between(-30, 30)).toExponential(random.between(3, 12)),
      ),
    ],
    { "JSON.parse": 5, "split + Number/BigInt": 12, Polars: 3, "std::from_chars": 1 },
  );
