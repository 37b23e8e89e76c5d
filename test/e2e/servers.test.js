// Debian's nginx and Apache serve known requests on 127.0.0.1, and the installed package reads the logs that they write.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, inject, test } from "vitest";
import { node } from "../support/files.js";

const HOST = "127.0.0.1";
const AGENTS = ["curl/8.5", 'say "hi" 200 1', "C:\\new\\x41", "é😀", "a\tb", "[x] - -"];
const REQUESTS = Array.from({ length: 36 }, (_, at) => ({
  method: at % 9 === 8 ? "M-SEARCH" : "GET",
  path: ["/page", "/absent", "/page?q=%22a%20b%22", '/page?q="\\n'][at % 4],
  user: ["-", "ann", "ann lee"][at % 3],
  referer: `http://example.com/${at}`,
  agent: AGENTS[at % 5 === 0 ? 5 : at % 6],
}));

// When started by root, the servers read their pages as another user.
const folder = mkdtempSync(join(tmpdir(), "numlane-servers-"));
chmodSync(folder, 0o755);
writeFileSync(join(folder, "page"), "hello\n", { mode: 0o644 });
afterAll(() => rmSync(folder, { recursive: true }));

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Returns the request with what the client saw of the response. */
async function send(port, request) {
  const { method, path, user, referer, agent } = request;
  const login = user === "-" ? "" : `Authorization: Basic ${btoa(`${user}:x`)}\r\n`;
  const text = `${method} ${path} HTTP/1.0\r\nHost: example.com\r\n${login}Referer: ${referer}\r\nUser-Agent: ${agent}\r\n\r\n`;
  const socket = connect(port, HOST);
  await once(socket, "connect");
  const { localPort } = socket;
  socket.write(text);
  const response = Buffer.concat(await socket.toArray());
  const body = response.length - response.indexOf("\r\n\r\n") - 4;
  const status = Number(response.toString("latin1", 9, 12));
  return { ...request, status, body, sent: response.length, received: Buffer.byteLength(text), localPort };
}

/** Runs a server for as long as the requests take. The first is tried until it listens. */
async function serve(program, args, port, requests) {
  const server = spawn(program, args, { stdio: ["ignore", "ignore", "inherit"], detached: true });
  const closed = once(server, "close");
  await once(server, "spawn");
  try {
    const exchanges = [];
    for (let tries = 0; exchanges.length < requests.length; ) {
      try {
        exchanges.push(await send(port, requests[exchanges.length]));
      } catch (error) {
        if (error.code !== "ECONNREFUSED" || server.exitCode !== null || ++tries > 200) throw error;
        await sleep(50);
      }
    }
    return exchanges;
  } finally {
    server.kill();
    await closed;
  }
}

/** What the installed package makes of a log. */
function read(name, options = {}) {
  const code = `import { readTable } from "numlane/node";
    const table = await readTable(process.argv[1], JSON.parse(process.argv[2]));
    console.log(JSON.stringify({ rows: table.toObjects({ plain: true }), notes: table.notes, errorCount: table.errorCount }))`;
  const args = ["--input-type=module", "-e", code, "--", join(folder, name), JSON.stringify(options)];
  return JSON.parse(node(args, { cwd: inject("project") }).stdout);
}

const started = Date.now() - 1000;
const NOW = expect.toSatisfy((time) => Date.parse(time) >= started && Date.parse(time) <= Date.now());
const BRIEF = expect.toSatisfy((time) => typeof time === "number" && time >= 0 && time < 10_000);
const common = ({ method, path, status }) => ({ ip: HOST, time: NOW, method, path, protocol: "HTTP/1.0", status });
const combined = (each) => ({ ...common(each), referer: each.referer, agent: each.agent });

describe("from a real nginx,", () => {
  const CUSTOM = `log_format custom '$remote_addr:$remote_port $time_iso8601 ' # who's there
    "\\"$request\\" $status,$upstream_status,$upstream_response_time,$request_time";`;
  const escaping = (kind) => `log_format ${kind} escape=${kind} '$status "$http_user_agent" $bytes_sent';`;
  const KINDS = ["default", "json", "none"];
  const LATENCY = `log_format latency '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent '
    '"$http_referer" "$http_user_agent" $request_time';`;
  let exchanges;

  beforeAll(async () => {
    const port = await freePort();
    const logs = ["combined", "custom", "latency", ...KINDS].map(
      (name) => `access_log ${folder}/nginx-${name} ${name};`,
    );
    const paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
      (name) => `${name}_temp_path ${folder}/${name};`,
    );
    writeFileSync(
      join(folder, "nginx.conf"),
      `daemon off; master_process off; pid ${folder}/nginx.pid; error_log ${folder}/nginx-errors; events {}
      http {
        ${[...paths, CUSTOM, LATENCY, ...KINDS.map(escaping)].join("\n")}
        upstream down { server unix:${folder}/a max_fails=0; server unix:${folder}/b max_fails=0; }
        server { listen ${HOST}:${port}; root ${folder}; ${logs.join(" ")} location /retry { proxy_pass http://down; } }
      }`,
    );
    const requests = [...REQUESTS, { ...REQUESTS[0], path: "/retry" }];
    exchanges = await serve("/usr/sbin/nginx", ["-p", folder, "-c", join(folder, "nginx.conf")], port, requests);
  });

  test.each([
    ["combined", 1],
    ["latency", 2],
  ])("the %s log is detected", (name, noteCount) => {
    const { rows, notes, errorCount } = read(`nginx-${name}`);
    expect(rows).toMatchObject(exchanges.map((each) => ({ ...combined(each), user: each.user, bytes: each.body })));
    expect([errorCount, notes.length]).toEqual([0, noteCount]);
  });

  test("a log reads by its pasted format, and a retry fails only the lists", () => {
    const columns = ["remote_port", "time_iso8601", "path", "status", "upstream_status", "request_time"];
    const { rows, errorCount } = read("nginx-custom", { pattern: CUSTOM, columns });
    const cells = ({ localPort, path, status }) => [localPort, NOW, path, status, null, BRIEF];
    expect(rows.map(Object.values)).toEqual(exchanges.map(cells));
    expect(errorCount).toBe(1);
    const retry = read("nginx-custom", { pattern: CUSTOM, types: "string" }).rows.at(-1);
    expect(retry).toMatchObject({ status: "502", upstream_status: "502, 502" });
  });

  test.each(KINDS)("a log with escape=%s gives each user agent, or flags one that is unclear", (kind) => {
    const { rows } = read(`nginx-${kind}`, { pattern: escaping(kind) });
    // Without escapes, nothing tells the quote of 'say "hi" 200 1' from the closing one.
    const isClear = (at) => kind !== "none" || !exchanges[at].agent.includes('" ');
    const expected = exchanges.map(({ status, agent, sent }) => ({ status, http_user_agent: agent, bytes_sent: sent }));
    expect(rows).toEqual(
      expected.map((row, at) => (isClear(at) ? row : { status: row.status, http_user_agent: null, bytes_sent: null })),
    );
  });
});

describe("from a real Apache,", () => {
  // The first three are Debian's.
  const FORMATS = {
    vhost_combined: String.raw`%v:%p %h %l %u %t \"%r\" %>s %O \"%{Referer}i\" \"%{User-Agent}i\"`,
    combined: String.raw`%h %l %u %t \"%r\" %>s %O \"%{Referer}i\" \"%{User-Agent}i\"`,
    common: String.raw`%h %l %u %t \"%r\" %>s %O`,
    latency: String.raw`%h %l %u %t \"%r\" %>s %O %D`,
    custom: String.raw`%a:%{remote}p\t%{usec}t %{%FT%T%z}t %m \"%{User-Agent}i\" %404{Host}i %>s %B %I %O %D %{ms}T %T`,
  };
  const directive = (name) => `LogFormat "${FORMATS[name]}" ${name}`;
  let exchanges;

  beforeAll(async () => {
    const port = await freePort();
    const modules = ["mpm_prefork", "authz_core"].map(
      (name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`,
    );
    const logs = Object.keys(FORMATS).flatMap((name) => [directive(name), `CustomLog apache-${name} ${name}`]);
    const settings = [
      `Listen ${HOST}:${port}`,
      "ServerName example.com",
      `DocumentRoot ${folder}`,
      "PidFile apache.pid",
    ];
    const user = process.getuid() === 0 ? ["User #65534", "Group #65534"] : [];
    const lines = [...modules, ...settings, ...user, `DefaultRuntimeDir ${folder}`, "ErrorLog apache-errors", ...logs];
    writeFileSync(join(folder, "apache.conf"), `${lines.join("\n")}\n`);
    // One process logs the requests in their order, and each before it closes the connection.
    exchanges = await serve("/usr/sbin/apache2", ["-X", "-d", folder, "-f", "apache.conf"], port, REQUESTS);
  });

  test.each([
    ["vhost_combined", (each) => ({ vhost: "example.com", port: 80, ...combined(each) })],
    ["combined", combined],
    ["common", common],
    ["latency", common],
  ])("the %s log reads alike when detected and by its directive", (name, cellsOf) => {
    for (const options of [{}, { pattern: directive(name) }]) {
      const { rows, errorCount } = read(`apache-${name}`, options);
      expect(rows).toMatchObject(exchanges.map((each) => ({ ...cellsOf(each), bytes: each.sent })));
      expect(errorCount).toBe(0);
    }
  });

  test("a log in a custom format reads by its directive", () => {
    const { rows, errorCount } = read("apache-custom", { format: "apache", pattern: directive("custom") });
    expect(rows).toEqual(
      exchanges.map(({ localPort, method, agent, status, body, received, sent }, at) => ({
        ...{ ip: HOST, remote_port: localPort, time: NOW, time_2: NOW, method, agent, status },
        ...{ host: status === 404 ? "example.com" : "-", bytes: body, bytes_received: received, bytes_sent: sent },
        ...{
          duration: BRIEF,
          duration_2: expect.toSatisfy((ms) => Math.abs(ms - rows[at].duration) < 50),
          duration_3: BRIEF,
        },
      })),
    );
    expect(errorCount).toBe(0);
  });
});
