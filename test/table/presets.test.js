import { describe, expect, test } from "vitest";
import { parseTable } from "../../src/index.ts";

const instant = (text) => BigInt(Date.parse(text)) * 1_000_000n;
const rowOf = (line, options) => {
  const table = parseTable(`${line}\n`, options);
  expect(table.problems).toEqual([]);
  return table.toObjects()[0];
};

const OLD_ALB =
  'https 2026-01-02T10:00:00.250000Z app/shop/1a2b 192.0.2.1:2817 10.0.0.1:80 0.001 0.048 0.000 200 201 34 366 "GET https://example.com:443/a HTTP/1.1" "curl/8 (x; y)" ECDHE-RSA-AES128-GCM-SHA256 TLSv1.2 arn:aws:elasticloadbalancing:eu-west-1:1:targetgroup/web/3c';
const ALB = `${OLD_ALB} "Root=1-5-6" "example.com" "-" 7 2026-01-02T10:00:00.201000Z "waf,forward" "-" "-" "10.0.0.1:80 10.0.0.2:80" "502 201" "-" "-" TID_12 "-" "-" "-"`;
const OLD_S3 =
  '79a5 photos [02/Jan/2026:10:00:00 +0000] 192.0.2.3 arn:aws:iam::1:user/a 3E57 REST.GET.OBJECT a%20b.jpg "GET /a%20b.jpg HTTP/1.1" 200 - 113 4096 7 6 "-" "aws-cli/2 Linux" -';
const S3 = `${OLD_S3} s9lz+/= SigV4 TLS_AES_128_GCM_SHA256 AuthHeader photos.s3.amazonaws.com TLSv1.3 - Yes eu-west-1`;
const HAPROXY =
  '192.0.2.1:33317 [02/Jan/2026:10:00:00.655] www~ static/srv1 10/0/30/69/109 200 2750 - - ---- 5/4/3/2/0 0/1 "GET /a HTTP/1.1"';
const INGRESS =
  '192.0.2.1 - - [02/Jan/2026:10:00:00 +0000] "GET /a HTTP/2.0" 200 512 "-" "curl/8" 81 0.004 [shop-web-80] [] 10.0.0.1:80 510 0.003 200 9f2c';
const ENVOY =
  '[2026-01-02T10:00:00.310Z] "POST /a HTTP/2" 204 - 154 0 226 100 "192.0.2.1, 10.0.0.9" "curl/8 (x)" "cc21" "example.com" "10.0.2.1:80"';
const LINES = { alb: ALB, s3: S3, haproxy: HAPROXY, "ingress-nginx": INGRESS, envoy: ENVOY };

describe.each(Object.entries(LINES))("the format %s", (format, line) => {
  test("is detected below a banner", () => {
    const table = parseTable(`starting\n${line}\n${line}\n`);
    expect(table.notes).toEqual([`The input was read as ${format}; set format to override.`]);
    expect([table.rowCount, table.errorCount]).toEqual([3, 1]);
  });

  test.each(["Jan  2 10:00:00 web1 proxy[7]: ", "2026-01-02T10:00:00.5Z stdout F "])(
    "is detected after %j",
    (prefix) => {
      expect(rowOf(prefix + line)).toMatchObject(rowOf(line));
    },
  );

  test("reads a line with appended fields, and says so", () => {
    const table = parseTable(`${line} 17 new\n`);
    expect(table.toObjects()).toEqual([rowOf(line)]);
    expect(table.notes.join()).toMatch(/more fields/);
  });

  test("gives no wrong cell for a line that is cut at a space or in a number", () => {
    const whole = rowOf(line);
    for (const { index } of line.matchAll(/ /g)) {
      const [, row] = parseTable(`${line}\n${line.slice(0, index)}`, { format }).toObjects();
      for (const name in row) expect([null, whole[name]], `${name} at ${index}`).toContain(row[name]);
    }
  });

  test("gives each column alone as it does among all", () => {
    for (const [name, cell] of Object.entries(rowOf(line))) expect(rowOf(line, { columns: [name] })[name]).toBe(cell);
  });

  test("leaves a table alone that quotes such a line", () => {
    const table = parseTable(`id,line\n${`1,"${line.replaceAll('"', '""')}"\n`.repeat(5)}`);
    expect(table.toObjects()[4]).toEqual({ id: 1, line });
  });
});

describe("the format alb", () => {
  test("has the documented fields", () => {
    expect(rowOf(ALB)).toMatchObject({
      ...{ type: "https", time: instant("2026-01-02T10:00:00.250Z"), "client:port": "192.0.2.1:2817" },
      ...{ target_processing_time: 0.048, elb_status_code: 200, target_status_code: 201, sent_bytes: 366n },
      ...{ user_agent: "curl/8 (x; y)", matched_rule_priority: 7, target_status_code_list: "502 201" },
      ...{ request_creation_time: instant("2026-01-02T10:00:00.201Z"), conn_trace_id: "TID_12" },
    });
  });

  test("has no times for a request that reached no target", () => {
    const line = ALB.replace("10.0.0.1:80 0.001 0.048 0.000 200 201", "- -1 -1 -1 503 -");
    expect(rowOf(line)).toMatchObject({ target_processing_time: null, elb_status_code: 503, target_status_code: null });
  });

  test("lacks the later fields in an old log", () => {
    expect(rowOf(OLD_ALB)).toMatchObject({ sent_bytes: 366n, matched_rule_priority: null });
    expect(rowOf(`${OLD_ALB} "Root=1-5-6"`)).toMatchObject({ trace_id: "Root=1-5-6", request_creation_time: null });
  });
});

describe("the format s3", () => {
  test("has the documented fields, of which an old log has fewer", () => {
    const early = {
      ...{ bucket: "photos", time: instant("2026-01-02T10:00:00Z"), request_uri: "GET /a%20b.jpg HTTP/1.1" },
      ...{
        http_status: 200,
        bytes_sent: 113n,
        object_size: 4096n,
        turn_around_time: 6n,
        user_agent: "aws-cli/2 Linux",
      },
    };
    expect(rowOf(S3)).toMatchObject({ ...early, tls_version: "TLSv1.3", source_region: "eu-west-1" });
    expect(rowOf(OLD_S3)).toMatchObject(early);
  });

  test("reads an operation without a request, which has no quotes", () => {
    const line = S3.replace(/REST.*Linux"/, "S3.EXPIRE.OBJECT a.jpg - - - - 4096 - - - -");
    expect(rowOf(line)).toMatchObject({ http_status: null, object_size: 4096n, tls_version: "TLSv1.3" });
  });

  test.each(['"a b"', 'a "b" c', '5" screen', "C:\\new"])("keeps the user agent %s", (agent) => {
    expect(rowOf(S3.replace("aws-cli/2 Linux", agent))).toMatchObject({ user_agent: agent, host_id: "s9lz+/=" });
  });
});

describe("the format haproxy", () => {
  test("has the documented fields", () => {
    expect(rowOf(HAPROXY)).toMatchObject({
      ...{ client_ip: "192.0.2.1", client_port: 33317, request_date: instant("2026-01-02T10:00:00.655Z") },
      ...{ frontend_name: "www~", server_name: "srv1", TR: 10, Tw: 0, Tc: 30, Tr: 69, Ta: 109, status_code: 200 },
      ...{
        bytes_read: 2750n,
        termination_state: "----",
        actconn: 5,
        backend_queue: 1,
        http_request: "GET /a HTTP/1.1",
      },
    });
  });

  test("reads captured headers, and an IPv6 client", () => {
    const line = HAPROXY.replace(' "', ' {a.eu|x y} {gzip} "').replace("192.0.2.1", "2001:db8::1");
    expect(rowOf(line)).toMatchObject({
      ...{ client_ip: "2001:db8::1", client_port: 33317, captured_request_headers: "a.eu|x y" },
      ...{ captured_response_headers: "gzip", http_request: "GET /a HTTP/1.1" },
    });
  });

  test("takes -1 for missing, and passes over +", () => {
    const line = HAPROXY.replace("10/0/30/69/109 200 2750", "10/0/-1/-1/+109 -1 +243").replace("2/0 ", "2/+3 ");
    expect(rowOf(line)).toMatchObject({ Tc: null, Tr: null, Ta: 109, status_code: null, bytes_read: 243n, retries: 3 });
  });

  test("flags a line of another kind, without a shifted cell", () => {
    const tcp = "192.0.2.1:33313 [02/Jan/2026:10:00:00.443] db db/srv1 0/0/5007 212 -- 0/0/0/0/3 0/0";
    const table = parseTable(`${HAPROXY}\n${tcp}\n`);
    expect(table.errorCount).toBe(1);
    expect(table.toObjects()[1]).toMatchObject({ TR: null, Tc: null, status_code: null });
  });
});

test("ingress-nginx has nginx's names, and flags the lists of a retry", () => {
  expect(rowOf(INGRESS)).toMatchObject({ request_time: 0.004, proxy_upstream_name: "shop-web-80", req_id: "9f2c" });
  const retried = INGRESS.replace("10.0.0.1:80 510 0.003 200", "10.0.0.1:80, 10.0.0.2:80 0, 510 0.001, 0.002 502, 200");
  const table = parseTable(`${retried}\n`);
  expect(table.toObjects()[0]).toMatchObject({ status: 200, upstream_status: null, req_id: "9f2c" });
  expect(table.problems).toHaveLength(3);
});

test("envoy has the documented fields, for HTTP and TCP", () => {
  expect(rowOf(ENVOY)).toMatchObject({
    ...{ start_time: instant("2026-01-02T10:00:00.310Z"), method: "POST", path: "/a", response_code: 204 },
    ...{ bytes_received: 154n, bytes_sent: 0n, duration: 226n, upstream_service_time: 100n },
    ...{ x_forwarded_for: "192.0.2.1, 10.0.0.9", authority: "example.com", upstream_host: "10.0.2.1:80" },
  });
  const tcp = '[2026-01-02T10:00:00.310Z] "- - -" 0 UF,URX 9 8 7 - "-" "-" "-" "-" "10.0.2.1:80"';
  expect(rowOf(tcp)).toMatchObject({ response_flags: "UF,URX", duration: 7n, upstream_service_time: null });
});

test("quotes in envoy's user agent shift no cell, whichever columns are read", () => {
  const read = (line, columns) => parseTable(`${line}\n`, { format: "envoy", columns });
  for (const extra of ["", " 7"]) {
    const shifted = ENVOY.replace("curl/8 (x)", 'curl" "8') + extra;
    for (const name of ["user_agent", "request_id", "upstream_host"]) {
      expect(read(shifted, [name]).errorCount).toBe(1);
      expect(read(ENVOY + extra, [name]).errorCount).toBe(0);
    }
    expect(read(shifted).column("response_code").get(0)).toBe(204);
  }
  expect(rowOf(ENVOY.replace("(x)", '"x" y'))).toMatchObject({ user_agent: 'curl/8 "x" y', request_id: "cc21" });
});

describe("a log in no known format", () => {
  const advice = (text, options) => parseTable(text, options).notes.filter((note) => note.includes("pattern"));

  test.each([
    "2026-01-02 10:00:00,123 INFO started\n2026-01-02 10:00:01,456 ERROR failed\n",
    "Jan 12 00:00:00 web1 sshd[7]: closed\nJan 12 00:00:01 web1 cron[8]: ran a job\n",
    "[INFO] 12:00 started worker 3\n[WARN] 12:01 disk is nearly full\n[INFO] 12:02 done with all of it\n",
    "Jan 12 00:00:00 web1 sshd[7]: Accepted key, port 22\nJan 12 00:00:01 web1 cron[8]: ran, fine\n",
    "[pid: 1|app: 0] [Jan 1 00:00:00 2024] GET / => sent 5\n".repeat(2),
    "I0102 10:00:00.123456 1 main.go:12] started\nW0102 10:00:01.123456 1 main.go:14] slow\n",
    "the server is up\nthe disk is full, and slow\nall of it is fine again\n",
  ])("gets a note with its first line: %j", (text) => {
    expect(advice(text)).toEqual([expect.stringContaining(text.split("\n")[0])]);
    expect(advice(text, { format: "envoy" })).toEqual([expect.stringContaining(text.split("\n")[0].slice(-6))]);
    expect(advice(text, { format: "jsonl" })).toHaveLength(1);
    expect(advice(text, { format: "csv" })).toEqual([]);
  });

  test("gets it too if it starts like a known one, but no line follows that to its end", () => {
    const line = '10.0.0.1 - - [02/Jan/2026:00:00:00 +0000] "GET /a HTTP/1.1" "host" 200 5\n';
    expect(advice(line.repeat(3))).toEqual([expect.stringContaining("do not follow")]);
    expect(advice(line + line.replace('"host" ', ""))).toEqual([]);
  });

  test.each([
    "Mon Jan 12 10:00:00 UTC 2026\nTue Jan 13 10:00:00 UTC 2026\n",
    "Rio de Janeiro\nFrankfurt am Main\nStoke on Trent\n",
    "comment\nthe soup was too cold\nwe liked all of it\n",
    "1,the soup was too cold\n2,we liked all of it\n",
    "INFORMATION DESK 1\nERRORS AND OMISSIONS\nWARNER BROS INC\n",
    "INFO 12 3\nWARN 14 5\nINFO 1 2\n",
    "1 2 3 4\n5 6 7 8\n",
  ])("is not seen in %j", (text) => expect(advice(text)).toEqual([]));
});
