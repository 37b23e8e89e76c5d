import { describe, expect, test } from "vitest";
import { parseTable } from "../../src/index.ts";
import { tableOutcomes } from "../support/helpers.js";

const FAILED = "!syntax";
const STAMP = "[17/May/2015:10:05:03 +0200]";
const TIME = BigInt(Date.parse("2015-05-17T08:05:03Z")) * 1_000_000n;
const COMMON = `${STAMP} "GET /a HTTP/1.1" 200 512`;
const REST = `${COMMON} "-" "curl/8"`;

function rowOf(line, options) {
  const columns = Object.entries(tableOutcomes(parseTable(`${line}\n`, options)));
  return Object.fromEntries(columns.map(([name, [cell]]) => [name, cell]));
}

describe("in a combined log,", () => {
  const format = "combined";

  test.each([
    "example.com:80 192.0.2.1 - -",
    "example.com:80 192.0.2.1 - ann",
    "example.com:80 192.0.2.1 id ann",
    "example.com:80 fe80::1 id ann",
    "Jan 12 00:00:00 web1 nginx: 192.0.2.1 - -",
    "Jan 12 00:00:00 web1 nginx: 192.0.2.1 id ann",
    "192.0.2.1, 192.0.2.2 - -",
    "192.0.2.1 -",
  ])("a line that starts %j is flagged, whatever is asked for", (start) => {
    for (const name of ["ip", "user", "status", "agent"]) {
      // Among sound lines, so that no prefix is detected.
      const text = `${`::1 - - ${REST}\n`.repeat(9)}${start} ${REST}\n`;
      expect(tableOutcomes(parseTable(text, { format, columns: [name] }))[name].indexOf(FAILED)).toBe(9);
    }
  });

  test.each([
    ["host.example", "-", "-"],
    ["2001:db8::1", "-", "mary-ann van lee"],
    ["192.0.2.1", "id", "ann lee"],
    ["192.0.2.1", "1000", "urn:ann"],
  ])("the client %j, ident %j and user %j are read", (ip, ident, user) => {
    expect(rowOf(`${ip} ${ident} ${user} ${REST}`)).toMatchObject({ ip, ident, user, status: 200 });
  });

  test("a lost status does not make one of the size", () => {
    expect(rowOf(`::1 - - ${REST.replace("200 ", "")}`, { format, columns: ["status"] })).toEqual({ status: FAILED });
  });

  test.each([
    [`${REST} 0.123`, "curl/8"],
    [`${COMMON} 1534`, null],
  ])("a further field is passed over with a note: %s", (rest, agent) => {
    const table = parseTable(`::1 - - ${rest}\n`, { format });
    expect(table.toObjects()).toMatchObject([{ bytes: 512n, agent }]);
    expect([table.errorCount, table.notes]).toEqual([0, [expect.stringContaining("pattern")]]);
  });

  test("a line may end after the size, but not after the referer", () => {
    expect(rowOf(`::1 - - ${COMMON} "-"`, { format })).toMatchObject({ bytes: 512n, agent: FAILED });
  });

  test("blanks at the end are no further field", () => {
    expect(parseTable(`::1 - - ${REST}  \n`, { format }).notes).toEqual([]);
  });

  test("a size that the next line has run into is flagged", () => {
    expect(rowOf(`::1 - - ${COMMON}192.0.2.1 - - [17`, { format })).toMatchObject({ bytes: FAILED, agent: FAILED });
  });

  test.each(["M-SEARCH", "RPC_IN_DATA"])("%s is read as a method", (method) => {
    expect(rowOf(`::1 - - ${REST.replace("GET", method)}`)).toMatchObject({ method, path: "/a" });
  });

  test("vhost_combined is detected, but not in a client with a port", () => {
    const cells = { vhost: "example.com", port: 80, ip: "::1", time: TIME, agent: "curl/8" };
    expect(rowOf(`example.com:80 ::1 - - ${REST}`)).toMatchObject(cells);
    expect(rowOf(`192.0.2.1:5000 - ann lee ${REST}`)).toMatchObject({ ip: "192.0.2.1:5000", user: "ann lee" });
  });
});

describe("with an nginx pattern,", () => {
  test.each([
    [
      "$status,$upstream_status,$upstream_response_time,$request_time",
      "502,502, 502,0.000, 0.000,0.001",
      [502, FAILED, FAILED, 0.001],
    ],
    ["$upstream_addr $status", "a:1, unix:/b : c:2 200", ["a:1, unix:/b : c:2", 200]],
    ["$status, $upstream_status, $request_time", "502, 502, 502, 0.1", [FAILED, FAILED, FAILED]],
    ["$status, $upstream_status, $request_time", "502, 504, 0.1", [502, 504, 0.1]],
    ["$remote_addr:$remote_port", "2001:db8::1:443", ["2001:db8::1", 443]],
    ["$remote_addr:$remote_port:$status", "::ffff:192.0.2.1:443:200", ["::ffff:192.0.2.1", 443, 200]],
    ["$remote_addr:$tail", "192.0.2.1:a:b", ["192.0.2.1", "a:b"]],
    ["$uri $status", "/a b 200", [FAILED, FAILED]],
    ["$uri $status", "/a 404 200", [FAILED, FAILED]],
    ["$uri [$status]", "/a b [200]", ["/a b", 200]],
    ["$host $status $bytes_sent", "a 512", [FAILED, FAILED, FAILED]],
    ['$host $status "$uri"', "a 20", ["a", FAILED, FAILED]],
    ["$host $status $bytes_sent", "a ", ["a", FAILED, FAILED]],
    ["$host $status", "a 200 0.123", ["a", 200]],
    ["$host|$status", "a|200|0.123", ["a", 200]],
    ["$time_iso8601: $host: $args", "2015-05-17T08:05:03Z: a:80: -v -x", [TIME, "a:80", "-v -x"]],
    ["$level $message", "INFO disk is full", ["INFO", "disk is full"]],
    ['log_format main "$remote_addr \\"$status\\"";', '::1 "200"', ["::1", 200]],
    ["# ours\nlog_format main '$host#' # who's there\n  '$status'; # end", "a#200", ["a", 200]],
    ["log_format main $status;", "200", [200]],
    ["log_format main escape=none '$status $uri';", "200 C:\\new", [200, "C:\\new"]],
    [`log_format main escape=none '"$a" $status "$b"';`, '"C:\\" 200 "a "b""', ["C:\\", 200, 'a "b"']],
    [`log_format main escape=json '{"a":"$a","n":$status}';`, '{"a":"\\"\\u001b","n":200}', ['"\x1b', 200]],
    ["log_format main escape=default '$status $uri';", "200 \\x22", [200, '"']],
  ])("%j cuts %j into the same cells, whichever columns are read", (pattern, line, cells) => {
    const row = rowOf(line, { pattern });
    expect(Object.values(row)).toEqual(cells);
    for (const name in row) expect(rowOf(line, { pattern, columns: [name] })).toEqual({ [name]: row[name] });
  });

  test("the parts of a request are there when asked for", () => {
    const [pattern, request] = ['"$request" $path', "GET /a HTTP/1.1"];
    expect(rowOf(`"${request}" x`, { pattern })).toEqual({ request, path: "x" });
    const columns = ["protocol", "request", "method", "path"];
    expect(rowOf(`"${request}" x`, { pattern, columns })).toEqual({
      protocol: "HTTP/1.1",
      request,
      method: "GET",
      path: "x",
    });
  });
});

describe("with an Apache pattern,", () => {
  test.each([
    ["%D", "1534", { duration: 1_534_000n }],
    ["%T %{ms}T %{us}T", "2 3 -", { duration: 2_000_000_000n, duration_2: 3_000_000n, duration_3: null }],
    ["%{sec}t %{end:msec}t %{usec}t", "1 2 3", { time: 1_000_000_000n, time_2: 2_000_000n, time_3: 3000n }],
    ["%{%F %T%z}t %>s", "2015-05-17 10:05:03+0200 200", { time: TIME, status: 200 }],
    ["%{%a %d}t %<s", "Sun 17 200", { time: "Sun 17", status: 200 }],
    ["%b %O %I", "- 2 3", { bytes: null, bytes_sent: 2n, bytes_received: 3n }],
    ['"%400,501{User-agent}i" %!200{X-Id}i %{TZ}e', '"a\\"\\t" x y', { agent: 'a"\t', "x-id": "x", TZ: "y" }],
    ["%m\\t%U%q\\t%{ratio}n%%", "GET\t/a?b\t5%", { method: "GET", path: "/a?b", ratio: 5 }],
    ['LogFormat "%h \\\n%t \\"%{Referer}i\\"" short', `::1 ${STAMP} "a b"`, { ip: "::1", time: TIME, referer: "a b" }],
    ['CustomLog "|rotate a" "%v:%p" env=!quiet', "a:80", { vhost: "a", port: 80 }],
    ['"%h \\"%m\\""', '::1 "GET"', { ip: "::1", method: "GET" }],
  ])("the directives of %j name and type the fields of %j", (pattern, line, row) => {
    expect(rowOf(line, { format: "apache", pattern })).toEqual(row);
    expect(rowOf(line, { pattern })).toEqual(row);
  });

  test("a duration keeps its unit, whatever the table's options", () => {
    expect(rowOf("1500", { pattern: "%D", epoch: "s", unit: "us", types: { duration: "duration" } })).toEqual({
      duration: 1500n,
    });
    expect(rowOf("1500", { pattern: "%D", unit: "ms" })).toEqual({ duration: "!inexact" });
    expect(rowOf("1500", { pattern: "%D", types: "int32" })).toEqual({ duration: 1500 });
  });

  test.each([
    ["%h %Z", /"%Z", which is not/],
    ["%h%u", /nothing between/],
    ["$status", /no directive/],
  ])("%j is refused with the reason", (pattern, message) => {
    expect(() => parseTable("", { format: "apache", pattern })).toThrow(message);
  });
});
