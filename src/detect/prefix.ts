// Finds what a collector wrote before each line of a log, and the format of the rest.

import { errorOf, option, say } from "../base/advice.js";
import { decodeUtf8, encodeUtf8 } from "../base/utf8.js";
import { NO_FINDINGS } from "../decode/column-state.js";
import type { Input } from "../decode/scanner.js";
import { PROBLEMS_ONLY } from "../decode/sink.js";
import { declarationOf } from "../formats/columns.js";
import { decoderFor, formatOf, resolvePlan } from "../formats/index.js";
import { PREFIXES, statedFormat, type TableSettings } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { sameLength } from "../input/transcoder.js";
import type { Detected } from "./detected.js";
import { detectFormat } from "./format.js";
import { START } from "./head.js";

const SAMPLE_BYTES = 65536;
const ISO = /\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z| UTC| [-+]\d{4}|[-+][\d:]{2,5})?/.source;
const SHAPES = {
  cri: `${ISO} std(?:out|err) [FP]`,
  syslog: `(?:<\\d+>)?(?:${ISO}|([A-Z]\\w\\w) [ \\d]?\\d [\\d:.]{8,}) (?:[\\w.:-]+ )??[\\w./()@-]+(?:\\[\\d+])?:`,
  time: ISO,
};
/** A quick test that rules out most input: one of the first lines has to start with a time and a space. */
const MAY_HAVE_PREFIX = /^(?:<\d+>)?(?:\d{4}-\d\d-\d\d.|\w{3} .?\d )\d\d:\d\d:\d\d[-+.,:\dZ]* /m;
/** A pattern that starts with such a variable does not describe a prefix. */
const STARTS_WITHOUT_TIME = /^[^$%]*(?:\$\{?(?:\w+_)?(?:addr|ip|host|client|level|method|status)\b|%[ahvV])/;

const headOf = (lines: readonly string[]): Input => ({
  bytes: encodeUtf8(lines.join("\n")),
  final: true,
  measure: sameLength,
});

function failedCells(lines: readonly string[], format: string, pattern: string | undefined): number {
  const decoder = decoderFor(resolvePlan(format, { pattern }, []), START, NO_FINDINGS);
  return decoder.decode(headOf(lines), PROBLEMS_ONLY).failedCells;
}

const shapeOf = (prefix: keyof typeof SHAPES): RegExp => new RegExp(`^${SHAPES[prefix]}(?: |$)`);

/**
 * A stated format is read without delay, so the fewest lines decide, for a whole input as for a stream: two that follow
 * the format after a prefix, or one that follows it as it is, which leaves none. So does a first line without a time.
 */
function decidingLines(lines: readonly string[], format: string, pattern: string | undefined): string[] | undefined {
  const isSound = (line: string): boolean =>
    formatOf(format).recogniser?.line.test(line) !== false && failedCells([line], format, pattern) === 0;
  if (lines.length > 0 && !MAY_HAVE_PREFIX.test(lines[0])) return [];
  const prefixed: string[] = [];
  for (const line of lines) {
    if (PREFIXES.map(shapeOf).some((shape) => shape.test(line) && isSound(line.replace(shape, "")))) {
      if (prefixed.push(line) > 1) return prefixed;
    } else if (isSound(line)) return [];
  }
  return undefined;
}

/** Almost any line passes for logfmt, and a W3C line cannot be judged without its directive. */
const judgesLines = (format: string | undefined): format is string =>
  format !== undefined && format !== "logfmt" && format !== "w3c";

type Prefixed = Partial<Pick<Detected, "options" | "textColumns" | "habits" | "notes">>;

function searchPrefix(
  { bytes, final }: Head,
  options: TableSettings,
  format: string | undefined,
): Prefixed | undefined {
  const { prefix: stated, pattern, comment, columns = [], types } = options;
  const isOpen = !final && bytes.length < SAMPLE_BYTES;
  const text = decodeUtf8(bytes, 0, Math.min(bytes.length, SAMPLE_BYTES));
  const lines = text.split(/[\r\n]+/, 100);
  if (lines.length > 99 || (!final && lines.length > 1)) lines.pop();
  let sample = lines.filter((line) => line.trim() && (line[0] !== comment || format === "w3c"));
  if (!stated && judgesLines(format)) {
    const deciding = decidingLines(sample, format, pattern);
    if (deciding === undefined && isOpen && lines.length < 99) return undefined;
    sample = deciding ?? sample;
  }
  for (const prefix of stated ? [stated] : PREFIXES) {
    const shape = shapeOf(prefix);
    const fitting = sample.filter((line) => shape.test(line));
    const rests = fitting.map((line) => line.replace(shape, ""));
    // Above rows that start with a time, a line without one is a header.
    const fits = fitting.length >= (sample.length || 1) / 2 && (prefix !== "time" || shape.test(sample[0]));
    if (!stated && !fits) continue;
    const isAskedFor = stated || /(?:^|,)prefix\./.test([...columns, ...Object.keys(types ?? {})].join());
    // Stated logfmt reads well with a prefix left in, and gains no column. Only split lines have to be seen to.
    if (format === "logfmt" && !isAskedFor) return prefix === "cri" ? { habits: { prefix } } : {};
    if (format && pattern !== undefined && !stated) {
      // The pattern may describe what follows the time, or the whole prefix. Then it fits worse after the prefix.
      const afterTime = fitting.map((line) => line.replace(new RegExp(`^${ISO} `), ""));
      const [bare, partly, wholly] = [fitting, afterTime, rests].map((each) => failedCells(each, format, pattern));
      const isSure = isAskedFor || STARTS_WITHOUT_TIME.test(pattern);
      if (partly < wholly || (!isSure && bare - wholly < fitting.length / 2)) continue;
    }
    const found = format ?? detectFormat(headOf(rests.length > 0 ? rests : sample), options);
    if (found === "csv" && rests.length > 0) {
      if (stated)
        throw errorOf(
          RangeError,
          say`the lines after the prefix are in no known log format: set ${option("format")} or ${option("pattern")}`,
        );
      continue;
    }
    const lacksYear = sample.some((line) => shape.exec(line)?.[1]) && !declarationOf(options, "prefix.time").type;
    return {
      // If no line has the stated prefix, any format fails them all.
      options: { ...options, format: found === "csv" ? "jsonl" : found, prefix },
      textColumns: lacksYear ? ["prefix.time"] : [],
      notes: stated
        ? []
        : [say`The lines were read as having a ${prefix} prefix; set ${option("prefix")} to override.`],
    };
  }
  return {};
}

/**
 * The options and notes that a prefix calls for: empty without a prefix, and undefined while more lines could change
 * the answer.
 */
export function detectPrefix(head: Head, options: TableSettings): Prefixed | undefined {
  const { bytes, final } = head;
  const stated = options.prefix;
  const format = statedFormat(options);
  if (stated === null || format === "csv" || format === "tokens") return {};
  const start = decodeUtf8(bytes, 0, Math.min(bytes.length, 1024));
  const isShort = !final && bytes.length < 1024;
  if (isShort && !/\S.*[\r\n]/.test(start)) return undefined;
  const mayHavePrefix = start.includes(":") && MAY_HAVE_PREFIX.test(start);
  return stated || mayHavePrefix || (isShort && judgesLines(format)) ? searchPrefix(head, options, format) : {};
}
