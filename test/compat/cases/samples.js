// Inputs that several lists share. The records were made from them, so add new ones and leave these as they are.
export const lines = (count, line) => Array.from({ length: count }, (_, row) => `${line(row)}\n`).join("");

/** For each type: two values, a missing cell, and a token that only text takes. */
export const TYPE_SAMPLES = Object.fromEntries(
  Object.entries({
    int8: ["-128", "127"],
    int16: ["-32768", "300"],
    int32: ["-2147483648", "7"],
    int64: ["-9223372036854775808", "9007199254740993"],
    uint8: ["255", "0"],
    uint16: ["65535", "80"],
    uint32: ["4294967295", "1"],
    uint64: ["18446744073709551615", "2"],
    bigint: ["-123456789012345678901234567890", "5"],
    float32: ["0.1", "-Infinity"],
    float64: ["-0.30000000000000004", "1e21"],
    decimal: ["-8.07", "1200.5"],
    bigdecimal: [`${"1".repeat(38)}.5`, "-0.25"],
    bool: ["true", "FALSE"],
    timestamp: ["2020-02-29T12:00:00.000000001Z", "1969-12-31"],
    duration: ["1m30s", "-250µs"],
    string: ["é😀", "a\\b\u2028"],
    category: ["Oslo", "Lima"],
  }).map(([type, [first, second]]) => [type, [first, "", "x!", second]]),
);
export const TYPES = Object.keys(TYPE_SAMPLES);
export const TYPED_CSV = `${TYPES}\n${lines(4, (row) => TYPES.map((type) => TYPE_SAMPLES[type][row]))}`;
export const TYPED = { types: Object.fromEntries(TYPES.map((type) => [type, type])) };

export const SALES = "city,price,qty\nGraz,19.75,2\nLima,3.50,NA\nOslo,8.00,two\n";
export const REPORT = "Sales report\n\nshop;net;units\nGraz;19,75;1.234\nLima;3,5;2.000\nOslo;1.204,50;17\n";
export const QUOTED = 'id,note,n\r\n1,"two\r\n2,lines",5\r\n3,"a ""b"", c",6\r\n4,"",7\r\n5,,8\r\n';

export const REQUEST = '- - [02/Jan/2026:00:00:00 +0000] "GET /a HTTP/1.1" 200 17 "-" "curl/8"';
export const NGINX = { format: "nginx", pattern: '$remote_addr [$time_local] "$request" $status $request_time $tag' };
export const LOGS = {
  combined: lines(
    6,
    (row) =>
      `192.0.2.${row} - ann [1${row}/Oct/2000:13:55:36 -0700] "GET /p?q=${row} HTTP/1.1" ${200 + row} ${row || "-"} "http://example.com/" "A \\"b\\" \\x41"`,
  ),
  nginx: lines(6, (row) => `::${row} [21/Mar/2024:10:00:0${row} +0000] "POST /b HTTP/2.0" 50${row} 0.01${row} ${row}`),
  logfmt: lines(
    6,
    (row) => `level=info msg="n=${row} \\"seen\\"" took=${row}.5ms n=${row}${row > 2 ? " ok=true" : ""}`,
  ),
  jsonl: lines(
    6,
    (row) =>
      `{"id":900719925474099${row + 3},"a":{"n":${row}.5},"s":"\\u00e9\\n","tags":[1,2],"q":${row ? `"${row}"` : null}}`,
  ),
};
export const logOptions = (format) => (format === "nginx" ? NGINX : {});

const OLD_ALB =
  'https 2026-01-02T10:00:00.250000Z app/shop/1a2b 192.0.2.1:2817 10.0.0.1:80 0.001 -1 0.000 200 201 34 366 "GET https://example.com:443/a HTTP/1.1" "curl/8 (x; y)" ECDHE-RSA-AES128-GCM-SHA256 TLSv1.2 arn:aws:elasticloadbalancing:eu-west-1:1:targetgroup/web/3c';
const OLD_S3 =
  '79a5 photos [02/Jan/2026:10:00:00 +0000] 192.0.2.3 arn:aws:iam::1:user/a 3E57 REST.GET.OBJECT a%20b.jpg "GET /a%20b.jpg HTTP/1.1" 200 - 113 4096 7 6 "-" "aws-cli/2 Linux" -';

/** Two lines of each format that needs no pattern, other than those of `LOGS`. */
export const PRESET_LOGS = Object.fromEntries(
  Object.entries({
    vhost_combined: [`example.com:80 192.0.2.1 ${REQUEST}`, `example.org:443 2001:db8::1 ${REQUEST}`],
    alb: [
      `${OLD_ALB} "Root=1-5-6" "example.com" "-" 7 2026-01-02T10:00:00.201000Z "waf,forward" "-" "-" "10.0.0.1:80 10.0.0.2:80" "502 201" "-" "-" TID_12 "-" "-" "-"`,
      OLD_ALB,
    ],
    s3: [`${OLD_S3} s9lz+/= SigV4 TLS_AES_128_GCM_SHA256 AuthHeader example.com TLSv1.3 - Yes eu-west-1`, OLD_S3],
    haproxy: [
      '192.0.2.1:33317 [02/Jan/2026:10:00:00.655] www~ static/srv1 10/0/30/69/109 200 2750 - - ---- 5/4/3/2/0 0/1 {a} {b} "GET /a HTTP/1.1"',
      '192.0.2.2:4711 [02/Jan/2026:10:00:01.655] www app/web1 10/0/-1/-1/+109 503 +212 - - SC-- 1/1/1/1/+3 0/0 "GET / HTTP/1.1"',
    ],
    "ingress-nginx": [
      `192.0.2.1 ${REQUEST} 81 0.004 [shop-web-80] [] 10.0.0.1:80 510 0.003 200 9f2c`,
      `192.0.2.2 ${REQUEST} 90 0.000 [shop-web-80] [] - - - - 77ab`,
    ],
    envoy: [
      '[2026-01-02T10:00:00.310Z] "POST /a HTTP/2" 204 - 154 0 226 100 "192.0.2.1, 10.0.0.9" "curl/8 (x)" "cc21" "example.com" "10.0.2.1:80"',
      '[2026-01-02T10:00:01.000Z] "GET /b HTTP/1.1" 503 UH 0 19 0 - "-" "curl/8" "dd32" "example.com" "-"',
    ],
  }).map(([format, pair]) => [format, `${pair.join("\n")}\n`]),
);
export const W3C =
  "#Version: 1.0\n#Fields: date time cs-uri-stem sc-status time-taken\n2026-01-02 10:00:00 /a 200 15\n2026-01-02 10:00:01 /b 404 -\n#Fields: date time sc-status sc-bytes\n2026-01-03 00:00:00 500 512\n";
export const APACHE = { format: "apache", pattern: '%h %t "%r" %>s %D %{X-Cache}o' };
export const APACHE_LOG = lines(
  3,
  (row) => `::1 [10/Oct/2000:13:55:3${row} -0700] "GET /a HTTP/1.1" 200 153${row} HIT`,
);
export const PREFIXES = {
  cri: "2026-01-02T00:00:00.123456789Z stdout F ",
  syslog: "Jan  2 00:00:00 web1 nginx[123]: ",
  time: "2026-01-02T00:00:00Z ",
};
export const prefixed = (prefix, log) => log.replace(/^(?=.)/gm, prefix);

/** A column of each kind that only full inference types. */
export const SPELLED_CSV =
  'day;share;price;paid;took;zip\n01/02/2024;22.69%;$1,200.50;yes;32.6ms;="00123"\n25/02/2024;--;(12.50);no;1m3s;="00601"\n';
export const FULL = { infer: "full" };

/** Some 2.6 MB, so that it is more than detection reads and more than two threads' parts. */
export const LARGE_CSV = `id,price,city,note,qty\n${lines(9000, (row) => {
  const note = row % 7 === 0 ? `"a, ""b""\n${row},c"` : "plain text ".repeat(28).trim();
  return [row * 7919, `${row % 997}.${row % 89}`, `town ${row % 13}`, note, row % 1500 === 9 ? "x" : row % 50];
})}`;
export const LARGE = { types: { city: "category", qty: "uint8" } };
