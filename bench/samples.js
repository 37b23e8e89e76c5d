// Seeded tables and logs.
import { lines } from "./random.js";

const NAMES = ["Oslo", "Lima", "Nairobi", "Kyoto", "Porto Alegre", "Reykjavik", "Ulaanbaatar", "Graz", "Da Nang"];
const WORDS = ["red", "small", "steel", "bolt", "washer", "left-handed", "spare", "box of ten", "M8"];

export const INTEGER_HEADER = "id,user,item,count,cents,delta";
export const integerRow = (random, row) => [
  row,
  random.digits(4, 7),
  random.digits(1, 6),
  random.between(0, 99),
  random.digits(2, 9),
  random.between(-5000, 5000),
];

export const MIXED_HEADER = "id,city,description,price,latitude,count";
export const mixedRow = (random) => [
  random.between(1e12, 9e12),
  random.pick(NAMES),
  `"${random.pick(WORDS)}, ${random.pick(WORDS)}${random.fraction() < 0.05 ? ' 2""' : ""}"`,
  (random.digits(2, 6) / 100).toFixed(2),
  (random.fraction() * 180 - 90).toFixed(6),
  random.digits(1, 4),
];

export const integerTable = (rows) =>
  lines(rows, (random, row) => integerRow(random, row).join(), { header: INTEGER_HEADER });
export const mixedTable = (rows) => lines(rows, (random) => mixedRow(random).join(), { header: MIXED_HEADER });

const AGENTS = [
  "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.0.0 Safari/537.36",
  "Mozilla/5.0 (X11; Linux x86_64; rv:121.0) Gecko/20100101 Firefox/121.0",
  "curl/8.5.0",
];

function request(random, row) {
  return {
    ts: new Date(1.7e12 + row * 137).toISOString(),
    level: random.pick(["info", "info", "warn"]),
    ip: `10.${random.between(0, 255)}.${random.between(0, 255)}.${random.between(1, 254)}`,
    method: random.pick(["GET", "GET", "GET", "POST"]),
    path: `/${random.pick(["api/v1/items", "static/js/app", "search", "users/profile"])}/${random.digits(1, 7)}`,
    status: random.pick([200, 200, 200, 200, 304, 404, 500]),
    bytes: random.digits(2, 6),
    took: `${(random.fraction() * 300).toFixed(1)}ms`,
    msg: random.pick(["request served", "served from cache", "upstream was slow to answer"]),
  };
}

function combinedLine(random, row) {
  const { ts, ip, method, path, status, bytes } = request(random, row);
  const [, day, month, year, clock] = new Date(ts).toUTCString().split(" ");
  const referer = random.pick(["-", "https://example.com/search?q=numbers"]);
  const time = `${day}/${month}/${year}:${clock} +0000`;
  return `${ip} - - [${time}] "${method} ${path} HTTP/1.1" ${status} ${bytes} "${referer}" "${random.pick(AGENTS)}"`;
}

const hex = (random, words) =>
  Array.from({ length: words }, () => random.word().toString(16).padStart(8, "0")).join("");

/** A request with what the vendors' formats add to it. */
function served(random, row) {
  const record = request(random, row);
  const [, day, month, year, clock] = new Date(record.ts).toUTCString().split(" ");
  const [agent, ms, port] = [random.pick(AGENTS), random.digits(1, 4), random.between(1024, 65535)];
  const line = `${record.method} ${record.path} HTTP/1.1`;
  return {
    ...record,
    agent,
    ms,
    port,
    line,
    seconds: (ms / 1000).toFixed(3),
    local: `${day}/${month}/${year}:${clock}`,
  };
}

const preset = (write, header) => (rows) =>
  lines(rows, (random, row) => write(served(random, row), random, row), { header });

export const PRESET_LOGS = {
  vhost_combined: (rows) => lines(rows, (random, row) => `example.com:443 ${combinedLine(random, row)}`),
  w3c: preset(
    (r) =>
      `${r.ts.slice(0, 10)} ${r.ts.slice(11, 19)} 10.0.0.1 ${r.method} ${r.path} - 443 - ${r.ip} ${r.agent.replaceAll(" ", "+")} - ${r.status} 0 0 ${r.bytes} ${r.ms}`,
    "#Fields: date time s-ip cs-method cs-uri-stem cs-uri-query s-port cs-username c-ip cs(User-Agent) cs(Referer) sc-status sc-substatus sc-win32-status sc-bytes time-taken",
  ),
  alb: preset(
    (r, random) =>
      `https ${r.ts} app/shop/50dc6c495c0c9188 ${r.ip}:${r.port} 10.0.0.1:80 0.001 ${r.seconds} 0.000 ${r.status} ${r.status} 34 ${r.bytes} "${r.line}" "${r.agent}" ECDHE-RSA-AES128-GCM-SHA256 TLSv1.2 arn:aws:elasticloadbalancing:eu-west-1:123456789012:targetgroup/web/73e2d6bc24d8a067 "Root=1-${hex(random, 4)}" "example.com" "-" 1 ${r.ts} "forward" "-" "-" "10.0.0.1:80" "${r.status}" "-" "-" TID_${hex(random, 4)}`,
  ),
  s3: preset(
    (r, random) =>
      `${"79a59df9".repeat(8)} photos [${r.local} +0000] ${r.ip} - ${hex(random, 2)} REST.${r.method}.OBJECT ${r.path.slice(1)} "${r.line}" ${r.status} - ${r.bytes} ${r.bytes} ${r.ms} 6 "-" "${r.agent}" - ${hex(random, 9)} SigV4 TLS_AES_128_GCM_SHA256 AuthHeader photos.s3.amazonaws.com TLSv1.3 - - -`,
  ),
  haproxy: preset(
    (r) =>
      `${r.ip}:${r.port} [${r.local}.655] www~ app/web1 0/0/1/${r.ms}/${r.ms + 1} ${r.status} ${r.bytes} - - ---- 12/12/3/1/0 0/0 "${r.line}"`,
  ),
  "ingress-nginx": preset(
    (r, random, row) =>
      `${combinedLine(random, row)} 81 ${r.seconds} [shop-web-80] [] 10.0.0.1:80 ${r.bytes} ${r.seconds} ${r.status} ${hex(random, 4)}`,
  ),
  envoy: preset(
    (r, random) =>
      `[${r.ts}] "${r.line}" ${r.status} - 0 ${r.bytes} ${r.ms} ${r.ms} "${r.ip}" "${r.agent}" "${hex(random, 4)}" "example.com" "10.0.0.1:80"`,
  ),
};

function logfmtLine(random, row) {
  const pairs = Object.entries(request(random, row));
  return pairs.map(([key, value]) => `${key}=${key === "msg" ? `"${value}"` : value}`).join(" ");
}

export const LOGS = {
  combined: (rows) => lines(rows, combinedLine),
  logfmt: (rows) => lines(rows, logfmtLine),
  jsonl: (rows) => lines(rows, (random, row) => JSON.stringify(request(random, row))),
};
