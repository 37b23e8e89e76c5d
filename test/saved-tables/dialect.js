// How tools write fields and bytes, and a plain reading of them that owes nothing to numlane.
import { chance, weighted } from "./known-table.js";

export function randomDialect(random) {
  const delimiter = weighted(random, [9, ","], [4, ";"], [3, "\t"], [2, "|"], [0.6, "#"], [1.4, " "]);
  const isAligned = delimiter === " ";
  const isUnquoted = "\t|".includes(delimiter) && chance(random, 0.3);
  return {
    delimiter,
    isAligned,
    quoting: isUnquoted ? "none" : weighted(random, [6, "minimal"], [2, "text"], [isAligned ? 0 : 1.5, "full"]),
    quote: isUnquoted ? null : weighted(random, [9, '"'], [1, "'"]),
    escape: !isUnquoted && chance(random, 0.12) ? "\\" : null,
    end: weighted(random, [6, "\n"], [3.5, "\r\n"], [0.5, "\r"]),
    padding: !isAligned && delimiter !== "\t" && chance(random, 0.08) ? random.pick(["after", "around"]) : null,
    trailing: !isAligned && chance(random, 0.07) ? random.pick(["all", "all", "rows"]) : null,
    encoding: weighted(random, [15, "utf-8"], [2, "bom"], [0.8, "utf-16le"], [0.2, "utf-16be"], [2, "windows-1252"]),
  };
}

/**
 * Without quotes, a tool can only blank out what would break a row, unless it escapes it. R escapes a quote and not the
 * backslash, so that it cannot read a path back itself.
 */
export function storable(cell, { quoting, delimiter, escapesLineEnds, isTight }) {
  if (isTight) return { ...cell, text: cell.text.replaceAll("\\", "/") };
  if (quoting !== "none" || escapesLineEnds) return cell;
  return { ...cell, text: cell.text.replaceAll(delimiter, "/").replaceAll("\n", " ") };
}

export function fieldOf({ text, value, isGap, isLabel }, { delimiter, quoting, quote, escape: mark }) {
  if (quoting === "none") return mark && !isGap ? text.replace(/[\\\n]/g, "\\$&") : text;
  const isNeeded = [delimiter, quote, "\n", mark ?? quote].some((special) => text.includes(special));
  if (!isNeeded && quoting !== "full" && (quoting === "minimal" || isGap || (value !== undefined && !isLabel)))
    return text;
  const escaped = mark ? text.replaceAll(mark, mark + mark) : text;
  return quote + escaped.replaceAll(quote, (mark ?? quote) + quote) + quote;
}

/** Each record as its fields, with what separates them at the odd positions. */
export function piecesOf(records, { delimiter, isAligned, isTight, padding }) {
  const between = { after: `${delimiter} `, around: ` ${delimiter} ` }[padding] ?? delimiter;
  const widest = (at) => Math.max(...records.map((fields) => fields[at]?.length ?? 0));
  const widths = isAligned ? records.at(-1).map((_, at) => widest(at)) : [];
  const after = (field, at) => (isAligned && !isTight ? " ".repeat(widths[at] - field.length + 2) : between);
  return records.map((fields) => fields.flatMap((field, at) => [field, after(field, at)]).slice(0, -1));
}

export function encode(text, encoding) {
  if (encoding === "windows-1252") return Buffer.from(text.replaceAll("€", "\x80"), "latin1");
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "bom") return Buffer.from(`\ufeff${text}`);
  const bytes = Buffer.from(`\ufeff${text}`, "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

/** The records of a text as `{ fields, isMalformed }`. Malformed: a quote never closes, or text follows it. */
export function referenceRecords(text, { delimiter, isAligned, quote, escape: mark, padding }) {
  const records = [];
  let at = 0;
  const atLineEnd = () => at >= text.length || text[at] === "\n" || text[at] === "\r";
  const skipPadding = () => {
    while ((padding || isAligned) && text[at] === " ") at++;
  };
  const quoted = (record) => {
    let field = "";
    for (at++; at < text.length; field += text[at++]) {
      if (text[at] === mark || (!mark && text[at] === quote && text[at + 1] === quote)) at++;
      else if (text[at] === quote) break;
    }
    if (at++ >= text.length) record.isMalformed = true;
    if (!isAligned) skipPadding();
    if (!atLineEnd() && text[at] !== delimiter) record.isMalformed = true;
    return field;
  };
  for (; at < text.length; at++) {
    if (atLineEnd()) continue;
    const record = { fields: [], isMalformed: false };
    for (; ; at++) {
      skipPadding();
      if (isAligned && atLineEnd()) break;
      const inside = text[at] === quote ? quoted(record) : "";
      const start = at;
      while (!atLineEnd() && text[at] !== delimiter) at++;
      record.fields.push(inside + (padding ? text.slice(start, at).trim() : text.slice(start, at)));
      if (atLineEnd()) break;
    }
    records.push(record);
  }
  return records;
}
