// Times numlane beside the few lines that people write without it, which check nothing.
import { parseTable } from "numlane";

const MOST_BYTES = 20e6;
const LINE_FEED = 0x0a;
const ACCESS_LOG = /^(\S+) (\S+) (\S+) \[([^\]]*)\] "([^"]*)" (\d+) (\S+)(?: "([^"]*)" "([^"]*)")?/;
const PAIR = /([\w.]+)=("[^"]*"|\S*)/g;
const cellOf = (text) => (text && !Number.isNaN(Number(text)) ? Number(text) : text);

function jsonOrNull(line) {
  try {
    return JSON.parse(line);
  } catch {
    return null;
  }
}

function plainReader(start) {
  const [first] = start.split("\n");
  if (first.startsWith("{")) return ["JSON.parse", jsonOrNull];
  if (ACCESS_LOG.test(first)) return ["a regular expression", (line) => ACCESS_LOG.exec(line)?.slice(1).map(cellOf)];
  if (/^[\w.]+=.* [\w.]+=/.test(first)) {
    return ["a regular expression", (line) => Array.from(line.matchAll(PAIR), (pair) => cellOf(pair[2]))];
  }
  const [delimiter] = [",", ";", "\t", "|"].sort((a, b) => start.split(b).length - start.split(a).length);
  return ["split and Number", (line) => line.split(delimiter).map(cellOf)];
}

function bestMilliseconds(run) {
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now();
    run();
    return performance.now() - start;
  });
  return Math.min(...times);
}

/** The best of five runs each. A larger file races on its first lines, as the plain way could run out of memory. */
export function race(whole) {
  const start = new Uint8Array(whole).subarray(0, MOST_BYTES);
  const isPart = start.length < whole.byteLength;
  const bytes = isPart ? start.subarray(0, start.lastIndexOf(LINE_FEED) + 1 || MOST_BYTES) : start;
  const decoder = new TextDecoder();
  const [method, readLine] = plainReader(decoder.decode(bytes.subarray(0, 65536)));
  const ours = bestMilliseconds(() => parseTable(bytes));
  const theirs = bestMilliseconds(() => decoder.decode(bytes).split("\n").map(readLine));
  return { ours, theirs, method, part: isPart ? `the first ${MOST_BYTES / 1e6} MB` : "this file" };
}
