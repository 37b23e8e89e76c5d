import { TYPES } from "../values/types.js";

const WIDEST = 80;
/** Below this width, a description goes under its flag. */
const NARROW = 56;
const TERM_WIDTH = 24;
/** The names of the types, with the integers as two ranges. */
const TYPE_LIST = Object.keys(TYPES)
  .join(", ")
  .replace(/(u?int8), .*?(u?int64)/g, "$1 to $2");

/** A "|" with blanks around it parts a term from its description. */
const HELP = `numlane reads numbers in token lists, delimited text and logs.

Usage: numlane COMMAND FILE... [FLAGS]
  head FILE [-n N] | the first rows, with their types (default: 10)
  stats FILE [--json] | each column's counts, extremes, sum, mean, median and histogram, or its commonest values
  group FILE --by A,B | a row for each group, with its statistics
  check FILE | each problem as FILE:LINE: message
  schema FILE [--sql] | the inferred options as JSON, or CREATE TABLE
  convert FILE [-o OUT] | write another format; an OUT that ends in .gz is gzipped
  plan FILE --parts N | one split a line, as JSON

FILE may be gzip; - is standard input. Several files are read as one table.

Grouping
  --by A,B | the keys; time/5m cuts times into buckets
  --stats A=S+S,B=S | count, errors, distinct, sum, min, max, mean, median, or a percentile such as p95
  --top N | only the N groups with the most rows
  --to F | csv or jsonl, instead of a table
  --max-groups N | default: 1000000

Converting
  --to F | arrow, parquet, jsonl or csv (default: by the ending of OUT)
  --rejects FILE | keep rows with a failure there, as they came, and out of OUT
  --raw-text | in CSV, do not guard text that a spreadsheet would run

What to read
  --tokens TYPE | a flat list of tokens, as one column named value
  --separator C | with --tokens: one more character that ends a token, or whitespace
  --format F | csv, jsonl, logfmt, combined, vhost_combined, nginx, apache, w3c, alb, s3, haproxy, ingress-nginx or envoy (default: detected)
  --pattern P | an nginx log_format or Apache LogFormat string
  --prefix P | cri, syslog, time or none: what a collector put before each line (default: detected)
  --columns A,B | names or positions to keep
  --file-column NAME | add a last column with each row's path
  --types A=T,B=T | ${TYPE_LIST} or auto; or one type for all
  --infer basic|full | full also types dates, amounts and yes/no (default for head, stats and group)
  --options JSON | what schema or plan printed, or a file that holds it; other flags override it

Layout (default: detected)
  --delimiter C | up to 8 bytes, tab or whitespace
  --quote C | a character, or none
  --escape C | a backslash, or none
  --header H | true, false, or the names as A,B; --no-header is false
  --skip-rows N   --skip-footer N   --max-rows N   --comment C   --encoding LABEL   --ragged flag|keep   --empty-rows keep|skip   --trim   --no-trim

Numbers
  --locale L | or --decimal C and --group C
  --missing A,B | markers for no value
  --syntax S | lenient, strict, literal or accounting
  --round R | exact, trunc, floor, ceil, halfExpand or halfEven
  --radix N   --alphabet DIGITS   --scale N   --unit s|ms|us|ns   --sortable   --symbol S   --unwrap   --percent   --date-order dmy|mdy|ymd   --epoch s|ms|us|ns   --true-values A,B   --false-values A,B

Running
  --threads N   --max-problems N   --max-record-bytes N   --on-error flag|throw   --help   --version

Notes and a count of failures go to standard error.
Exit status: 0 done, 1 check found problems, 2 could not run.`;

/** Breaks text into lines at spaces. A list of flags, which three spaces separate, breaks only between two flags. */
function wrapped(text: string, width: number): string[] {
  const gap = text.includes("   ") ? "   " : " ";
  const [first, ...words] = text.split(gap);
  const lines = [first];
  for (const word of words) {
    if (lines[lines.length - 1].length + gap.length + word.length > width) lines.push(word);
    else lines[lines.length - 1] += gap + word;
  }
  return lines;
}

export function helpText(terminalWidth: number): string {
  const width = Math.min(terminalWidth, WIDEST);
  const indented = (text: string, indent: number): string[] =>
    wrapped(text, width - indent).map((line) => " ".repeat(indent) + line);
  const lines = HELP.split("\n").flatMap((line) => {
    const [term, description] = line.split(" | ");
    if (description === undefined) return indented(line.trimStart(), line.startsWith(" ") ? 2 : 0);
    if (width < NARROW) return [term, ...indented(description, 6)];
    const [first, ...rest] = indented(description, TERM_WIDTH + 1);
    return [term + first.slice(term.length), ...rest];
  });
  return `${lines.join("\n")}\n`;
}
