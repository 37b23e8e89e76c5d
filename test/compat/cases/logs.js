// The log formats and prefixes that came with the second release.
import { bytes, cutEvery } from "../../support/helpers.js";
import { joinedOutcome } from "../outcome.js";
import { callCase, commandCase, since, splitCase, tableCase } from "./kinds.js";
import { APACHE, APACHE_LOG, LOGS, NGINX, PREFIXES, PRESET_LOGS, prefixed, W3C } from "./samples.js";

const CRI = "2026-01-02T00:00:00Z stdout";
const DETECTED = { ...PRESET_LOGS, w3c: W3C };

const LOG_TABLES = [
  ...Object.entries(DETECTED).flatMap(([format, log]) => [
    [`${format} detected`, log],
    [`${format} stated and a stray line`, `${log}restarting\n${log}`, { format }],
  ]),
  ["chosen haproxy columns", PRESET_LOGS.haproxy, { columns: ["Ta", "status_code"], types: { Ta: "string" } }],
  ["W3C fields between tabs", "#Fields: date time x-edge-location time-taken\n2026-01-02\t10:00:00\tFRA2\t0.015\n"],
  ["W3C times without a date", "#Fields: time sc-status\n10:00:00 200\n"],
  ["an Apache pattern", APACHE_LOG, APACHE],
  ["a pasted Apache directive", APACHE_LOG, { pattern: `LogFormat ${JSON.stringify(APACHE.pattern)} timed` }],
  [
    "Apache's server directives",
    "example.com 443 5050 10.0.0.1 1700000000123 2 120 80 200 GET /a?b=1 HTTP/2.0 /srv/a 3 77 + eu abc\n",
    { pattern: "%v %p %{remote}p %A %{msec}t %T %O %I %S %m %U%q %H %f %k %P %X %{REGION}e %{sid}C" },
  ],
  ["an Apache time in ISO layout", "2026-01-02 10:00:00+0100 15\n", { pattern: "%{%F %T%z}t %{ms}T" }],
  [
    "a pattern of one's own",
    "INFO [worker 3] sent 12 mails in 1.5s\n",
    { pattern: "$level [$thread] sent $mails mails in $took", types: { took: "duration" } },
  ],
  ["the parts of an nginx request", LOGS.nginx, { pattern: NGINX.pattern, columns: ["method", "path", "protocol"] }],
  ...Object.entries(PREFIXES).flatMap(([prefix, text]) => [
    [`combined after a ${prefix} prefix`, prefixed(text, LOGS.combined)],
    [`JSON after a ${prefix} prefix`, prefixed(text, LOGS.jsonl)],
    [`logfmt after a stated ${prefix} prefix`, `${prefixed(text, LOGS.logfmt)}n=9\n`, { format: "logfmt", prefix }],
  ]),
  ["haproxy after an ISO syslog prefix", prefixed("<13>2026-01-02T00:00:00Z web1 haproxy: ", PRESET_LOGS.haproxy)],
  ["a line in two parts", `${CRI} P {"a":1,\n${CRI} F "b":2}\n${CRI} F {"a":3,"b":4}\n`],
  ["chosen prefix columns", prefixed(PREFIXES.syslog, LOGS.jsonl), { columns: ["prefix.pid", "id"] }],
  ["a prefix and a declared key that is absent", `${CRI} F {"a":1}\n`, { types: { b: "int32" } }],
  ["a prefix denied", `{"a":1}\n${CRI} F {"a":2}\n${CRI} F {"a":3}\n`, { format: "jsonl", prefix: null }],
];

export const LOG_CASES = since(2, [
  ...LOG_TABLES.map(([name, ...rest]) => tableCase(`log with ${name}`, ...rest)),
  commandCase(
    "convert of a prefix and an absent key",
    "convert data.txt --types b=int32 --to csv",
    `${CRI} F {"a":1}\n`,
  ),
  ...Object.entries(DETECTED).flatMap(([format, log]) => [
    splitCase(`splits of ${format}`, log, 3),
    callCase(`stream of ${format}`, (core) =>
      joinedOutcome(core.parseTableStream(cutEvery(bytes(log), 50), { format })),
    ),
  ]),
]);
