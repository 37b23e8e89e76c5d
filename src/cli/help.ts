import { TYPES } from "../types.js";

/** The names of the types, with the integers as two ranges, wrapped to fit beside the flags. */
const TYPE_LIST = `${Object.keys(TYPES).join(", ")} or auto; or one type for all`
  .replace(/(u?int8), .*?(u?int64)/g, "$1 to $2")
  .replace(/(.{1,80})(?: |$)/g, `$1\n${" ".repeat(25)}`)
  .trimEnd();

export const HELP = `numlane reads numbers in token lists, delimited text and logs.

  numlane stats   FILE... [--json]       counts, extremes, sum, mean, median and histogram per column
  numlane group   FILE... --by A,B       a row for each group, with its count and statistics
  numlane check   FILE...                each problem as FILE:LINE: message
  numlane schema  FILE... [--sql]        the inferred options as JSON, or CREATE TABLE
  numlane convert FILE... [-o OUT]       write another format
  numlane plan    FILE --parts N         one split a line, as JSON

FILE may be gzip; - is standard input. Several files are read as one table.

Grouping
  --by A,B               the keys; time/5m cuts times into buckets
  --stats A=S+S,B=S      count, errors, sum, min, max, mean, or a percentile such as p95
  --top N                only the N groups with the most rows
  --to F                 csv or jsonl, instead of a table
  --max-groups N         default: 1000000

Converting
  --to F                 arrow, parquet, jsonl or csv (default: by the ending of OUT)
  --rejects FILE         keep rows with a failure there, as they came, and out of OUT
  --raw-text             in CSV, do not guard text that a spreadsheet would run

What to read
  --tokens TYPE          a flat list of tokens, as one column named value
  --separator C          with --tokens: one more character that ends a token, or whitespace
  --format F             csv, jsonl, logfmt, combined, vhost_combined, nginx, apache, w3c, alb, s3,
                         haproxy, ingress-nginx or envoy (default: detected)
  --pattern P            an nginx log_format or Apache LogFormat string
  --prefix P             cri, syslog, time or none: what a collector put before each line (default: detected)
  --columns A,B          names or positions to keep
  --types A=T,B=T        ${TYPE_LIST}
  --infer basic|full     full also types dates, amounts and yes/no (default for stats and group)
  --options JSON         what schema or plan printed, or a file that holds it; other flags override it

Layout (default: detected)
  --delimiter C          up to 8 bytes, tab or whitespace
  --quote C              a character, or none
  --escape C             a backslash, or none
  --header H             true, false, or the names as A,B; --no-header is false
  --skip-rows N   --skip-footer N   --max-rows N   --comment C   --encoding LABEL
  --ragged flag|keep   --empty-rows keep|skip   --trim   --no-trim

Numbers
  --locale L             or --decimal C and --group C
  --missing A,B          markers for no value
  --syntax S             lenient, strict, literal or accounting
  --round R              exact, trunc, floor, ceil, halfExpand or halfEven
  --radix N   --alphabet DIGITS   --scale N   --unit s|ms|us|ns   --sortable   --symbol S   --unwrap
  --percent   --date-order dmy|mdy|ymd   --epoch s|ms|us|ns   --true-values A,B   --false-values A,B

Running
  --threads N   --max-problems N   --max-record-bytes N   --on-error flag|throw   --help   --version

Notes and a count of failures go to standard error.
Exit status: 0 done, 1 check found problems, 2 could not run.
`;
