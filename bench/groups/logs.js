import { parseTable } from "../../dist/index.js";
import { flatten } from "../peers/csv.js";
import { raceWorkloads } from "../report.js";
import { LOGS, PRESET_LOGS } from "../samples.js";

const LINES = 200_000;
const PEER = "regular expression or JSON.parse";

/**
 * The names of the status and the size, and a pattern that stops at those two. The one for logfmt counts on their order,
 * and on no look-alike in quotes.
 */
const COMBINED = /\S+ \S+ \S+ \[[^\]]+\] "[^"\\]*(?:\\.[^"\\]*)*" (\d+) (\d+|-)/;
const FORMATS = {
  combined: ["status", "bytes", COMBINED],
  logfmt: ["status", "bytes", / status=(\d+) bytes=(\d+)/],
  jsonl: ["status", "bytes"],
  vhost_combined: ["status", "bytes", new RegExp(`\\S+ ${COMBINED.source}`)],
  w3c: ["sc-status", "sc-bytes", /(?:[^ ]+ ){11}(\d+) \d+ \d+ (\d+)/],
  alb: ["elb_status_code", "sent_bytes", /(?:[^ ]+ ){8}(\d+|-) [^ ]+ \d+ (\d+)/],
  s3: ["http_status", "bytes_sent", /[^ ]+ [^ ]+ \[[^\]]+\] (?:[^ ]+ ){5}(?:"[^"]*"|-) (\d+|-) [^ ]+ (\d+|-)/],
  haproxy: ["status_code", "bytes_read", /[^ ]+ \[[^\]]+\] [^ ]+ [^ ]+ [^ ]+ (-?\d+) \+?(\d+)/],
  "ingress-nginx": ["status", "body_bytes_sent", COMBINED],
  envoy: ["response_code", "bytes_sent", /\[[^\]]+\] "[^"]*" (\d+) [^ ]+ \d+ (\d+)/],
};

/** What each collector writes before a line, and a pattern for it. */
const PREFIXES = {
  cri: ["2026-01-02T10:00:00.123456789Z stdout F ", "[^ ]+ [^ ]+ F "],
  syslog: ["Jan  2 10:00:00 web1 proxy[14389]: ", ".{15} [^ ]+ [^ ]+: "],
};

function perLine(bytes, format, prefix) {
  const lines = bytes.toString().split("\n");
  if (format === "w3c") lines.shift();
  const fields = FORMATS[format][2];
  const pattern =
    fields && format !== "logfmt" ? new RegExp(`^${PREFIXES[prefix]?.[1] ?? ""}${fields.source}`) : fields;
  const count = lines.length - 1;
  const [statuses, sizes] = [new Uint16Array(count), new Float64Array(count)];
  for (let row = 0; row < count; row++) {
    if (format === "jsonl") {
      const record = JSON.parse(lines[row]);
      statuses[row] = record.status;
      sizes[row] = record.bytes;
    } else {
      const match = pattern.exec(lines[row]);
      statuses[row] = Number(match[1]);
      sizes[row] = Number(match[2]);
    }
  }
  return [statuses, sizes];
}

export function logWorkload(name, format, bytes, prefix) {
  const run = () => parseTable(bytes, { format, prefix, columns: FORMATS[format].slice(0, 2) });
  if (run().columns.some((column) => column.missingCount === column.length)) {
    throw new Error(`${name} needs the fields status and bytes, which the race reads`);
  }
  const cells = (columns) => flatten(columns).map((cell) => (Number.isNaN(cell) ? null : cell));
  const contenders = [
    { name: "numlane", run, cells: (table) => flatten(table.columns) },
    { name: PEER, run: () => perLine(bytes, format, prefix), cells },
  ];
  return { name, bytes, values: run().rowCount * 2, contenders };
}

function presetWorkload(format, prefix) {
  const bytes = PRESET_LOGS[format](LINES / 2);
  if (prefix === undefined) return logWorkload(format, format, bytes);
  const prefixed = Buffer.from(bytes.toString().replace(/^(?=.)/gm, PREFIXES[prefix][0]));
  return logWorkload(`${format} after ${prefix}`, format, prefixed, prefix);
}

export const logs = () =>
  raceWorkloads(
    Object.entries(LOGS).map(
      ([format, create]) =>
        () =>
          logWorkload(format, format, create(LINES)),
    ),
    { [PEER]: 5 },
  );

export const presets = () =>
  raceWorkloads(
    Object.keys(PRESET_LOGS).flatMap((format) =>
      [undefined, format === "haproxy" ? "syslog" : "cri"].map((prefix) => () => presetWorkload(format, prefix)),
    ),
    { [PEER]: 5 },
  );
