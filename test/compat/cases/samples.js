// Inputs that several lists share. The fixtures were made from them, so add new ones and leave these as they are.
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

/** Some 2.6 MB, so that it is more than detection reads and more than two threads' parts. */
export const LARGE_CSV = `id,price,city,note,qty\n${lines(9000, (row) => {
  const note = row % 7 === 0 ? `"a, ""b""\n${row},c"` : "plain text ".repeat(28).trim();
  return [row * 7919, `${row % 997}.${row % 89}`, `town ${row % 13}`, note, row % 1500 === 9 ? "x" : row % 50];
})}`;
export const LARGE = { types: { city: "category", qty: "uint8" } };
