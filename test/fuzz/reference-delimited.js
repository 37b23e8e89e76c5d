// A plain reader of delimited text, one regular expression for each field.
const lineEnds = (text) => text.match(/\r\n|\r|\n/g)?.length ?? 0;
/** The outcome of a row that fails, but is not searched for rows that it has swallowed. */
const SPLIT = Symbol("split quote");
const trimmed = (text) => text.replace(/^[ \t]+|[ \t]+$/g, "");

class Reader {
  constructor(text, width, options) {
    Object.assign(this, { text, width, ...options });
    const { delimiter, quote } = options;
    this.whitespace = delimiter === "whitespace";
    const stop = this.whitespace ? "[ \\t]" : delimiter;
    const lineEnd = "(?:\\r\\n|\\r(?!\\n)|\\n)";
    // The line end at the end of the input ends its record, whatever precedes it.
    const escaped = options.escape ? `\\\\(?:${stop}|${lineEnd}(?!$)|[\\\\${quote ?? ""}])` : "(?!)";
    const inner = `(?:${escaped}|[^${quote}]|${quote}${quote})*`;
    const quoted = quote === null ? "(?:(?!)()())?" : `(?:${quote}(${inner})(${quote}?))?`;
    const padding = delimiter === "\t" ? " *" : "[ \\t]*";
    this.field = new RegExp(`(${padding})${quoted}((?:${escaped}|(?!${stop})[^\\r\\n])*)(${stop}|${lineEnd}|$)`, "y");
    this.bareToken = new RegExp(`${escaped.replace("(?!$)", "")}|[^]`, "g");
    this.quotedToken = new RegExp(`${escaped.replace("(?!$)", "")}|${quote}${quote}|[^]`, "g");
  }

  /** The record at `start`. A comment has no fields. */
  record(start) {
    const { text, field } = this;
    if (text[start] === this.comment) {
      const line = /[^\r\n]*(?:\r\n|\r|\n|$)/y;
      line.lastIndex = start;
      return { fields: [], end: start + line.exec(text)[0].length, isBlank: true };
    }
    const fields = [];
    field.lastIndex = start;
    for (let stop = ","; /^[^\r\n]/.test(stop); ) {
      const at = field.lastIndex;
      const [all, padding, inner, closing, rest, after] = field.exec(text);
      stop = after;
      fields.push({ at, raw: all.slice(0, all.length - stop.length), padding, inner, closing, rest });
    }
    const isBlank = fields.length === 1 && trimmed(fields[0].raw) === "";
    if (this.whitespace && fields.length > 1 && trimmed(fields.at(-1).raw) === "") fields.pop();
    return { fields, end: field.lastIndex, isBlank };
  }

  isEmpty({ raw, inner, closing, rest }) {
    return inner === undefined ? trimmed(raw) === "" : /^\s*$/.test(inner) && closing !== "" && trimmed(rest) === "";
  }

  /** Whether the record is proof that a row starts where it does. */
  isSound({ fields }) {
    const isDoubtful = ({ inner, closing, rest }) =>
      inner === undefined
        ? trimmed(rest).endsWith(this.quote) && !(this.escape && trimmed(rest).at(-2) === "\\")
        : closing === "" || trimmed(rest) !== "";
    const isSpare = ({ inner, rest }) => !inner && rest === "";
    if (this.whitespace && fields.some(({ rest }) => rest.split(this.quote).length % 2 === 0)) return false;
    return fields.length >= this.width && fields.slice(this.width).every(isSpare) && !fields.some(isDoubtful);
  }

  /** Whether the open cell's text up to a line end leaves its row short, so that the next line may be the rest of it. */
  isUnfinished(column, text) {
    if (column > 0 && !this.whitespace) return false;
    const line = text.split(/[\r\n]/).at(-1);
    const delimiters = new RegExp(this.whitespace ? "[ \\t]+" : `(?=${this.delimiter})`, "g");
    return column + 1 + (line.match(delimiters)?.length ?? 0) < this.width;
  }

  rowsFollow(start, recordEnd) {
    let rows = 0;
    for (let at = start; rows < 3 && at < recordEnd; ) {
      const record = this.record(at);
      at = record.end;
      if (record.isBlank) continue;
      if (!this.isSound(record)) return false;
      rows++;
    }
    return rows > 0;
  }

  /** Where sound rows start inside a damaged record. */
  resumption({ fields, end }) {
    const inside = ({ at, raw }) =>
      this.text
        .slice(at, Math.min(at + raw.length, end))
        .replace(at + raw.length === this.text.length ? /(\r\n|\r|\n)$/ : /(?!)/, "");
    if (fields.filter((field) => lineEnds(inside(field)) > 0).length > 8) return undefined;
    const cutsIn = (field, column) =>
      [...inside(field).matchAll(/\r\n|\r|\n/g)].map((hit) => ({
        start: field.at + hit.index + hit[0].length,
        isUnfinished: () => this.isUnfinished(column, field.raw.slice(field.padding.length, hit.index)),
      }));
    return fields
      .flatMap((field, column) => (field.inner === undefined ? [] : cutsIn(field, column)))
      .slice(0, 16)
      .find(({ start, isUnfinished }) => !isUnfinished() && this.rowsFollow(start, end))?.start;
  }

  cell({ raw, inner, rest }) {
    const plain = (token) => (token.length > 1 ? token.slice(1) : token);
    if (inner !== undefined)
      return trimmed(rest) === "" ? (inner.match(this.quotedToken) ?? []).map(plain).join("") : "!syntax";
    const tokens = raw.match(this.bareToken) ?? [];
    while ((this.trim || this.whitespace) && /^[ \t]$/.test(tokens[0])) tokens.shift();
    while ((this.trim || this.whitespace) && /^[ \t]$/.test(tokens.at(-1))) tokens.pop();
    return tokens.map(plain).join("") || null;
  }

  /** Whether a quoted field closes too early and a later one ends in the quote that it lacks: "paid,"19,20" */
  hasSplitQuote(fields) {
    const closesEarly = ({ inner, raw, rest }) => inner !== undefined && trimmed(rest) && !raw.endsWith(this.quote);
    const broken = fields.findIndex(closesEarly);
    const endsInQuote = ({ inner, rest }) => inner === undefined && trimmed(rest).endsWith(this.quote);
    return broken >= 0 && fields.slice(broken, this.width).some(endsInQuote);
  }

  /** The cells, or the outcome that all of them have. */
  cells({ fields }) {
    const { width } = this;
    const ranAway = ({ inner, closing, rest }) =>
      closing === "" || (inner && trimmed(rest) !== "" && lineEnds(inner) > 0);
    if (fields.some(ranAway)) return "!syntax";
    let isRagged = fields.length < width || !fields.slice(width).every((field) => this.isEmpty(field));
    if (!isRagged) {
      this.hadSpare ||= fields.length > width;
      this.habit ??= fields.length - width;
      const hasText = fields.some(({ raw }) => raw !== "");
      isRagged = hasText && this.hadEmptyLast && ![0, this.habit].includes(fields.length - width);
      this.hadEmptyLast ||= this.isEmpty(fields[width - 1]);
    }
    const fillsRow = !isRagged || (this.ragged === "keep" && fields.length >= width);
    if (fillsRow && this.hasSplitQuote(fields)) return SPLIT;
    return isRagged && this.ragged !== "keep" ? "!row" : fields.map((field) => this.cell(field));
  }
}

/** The rows of a stream whose options are all stated, each with its `line` and the outcomes of its `cells`. */
export function referenceRows(text, width, options) {
  const reader = new Reader(text, width, options);
  const rows = [];
  for (let at = 0, line = 1; at < text.length; ) {
    const record = reader.record(at);
    let { end } = record;
    if (!record.isBlank || (width === 1 && record.fields.length === 1)) {
      const isEmptyRow = record.fields.every(({ raw }) => raw === "") && width > 1;
      let cells = isEmptyRow ? [] : reader.cells(record);
      const resumption = typeof cells === "string" ? reader.resumption(record) : undefined;
      if (resumption !== undefined) [cells, end] = ["!syntax", resumption];
      if (cells === SPLIT) cells = "!syntax";
      const outcome = (_, column) => (typeof cells === "string" ? cells : (cells[column] ?? null));
      rows.push({ line, text: text.slice(at, end).slice(0, 400), cells: Array.from({ length: width }, outcome) });
    }
    line += lineEnds(text.slice(at, end));
    at = end;
  }
  return { rows, hasSpareFields: reader.hadSpare === true };
}
