// Files of one column, whose cells may have what other files use as a delimiter.

import { decodeUtf8 } from "../base/utf8.js";
import type { TableSettings } from "../formats/options.js";
import { afterLine, findByte } from "../input/lines.js";
import { isNumeral, spell } from "../values/grammar/spelling.js";
import { conventionOf } from "../values/options/convention.js";
import { rulesFor } from "../values/options/rules.js";
import { share } from "./guesses.js";
import { shapeOf } from "./shapes.js";
import { isUsualName } from "./words.js";

const BYTES_COMPARED = 2048;

const firstLines = (start: Uint8Array): string[] =>
  decodeUtf8(start, 0, Math.min(start.length, BYTES_COMPARED))
    .trimStart()
    .split(/\r\n?|\n/, 51);

/**
 * Whether the commas under a name are those of prose, each before a space and a word.
 *
 *   place               Staff
 *   Washington, DC      name, city    this is a title and a header
 *   Oslo                Ann, Oslo
 */
function isProseUnder(name: string, lines: readonly string[]): boolean {
  const cut = lines.filter((line) => line.includes(","));
  if (cut.length === 0 || cut[0].split(", ").some(isUsualName)) return false;
  if (!/^"?[\p{L}_]+(?: \p{L}+)?"?$/u.test(name)) return false;
  if (lines.some((line) => /[\t|;]|\S#| {2}|,(?! \p{L})|. ["']/u.test(line))) return false;
  return isUsualName(name.replaceAll('"', "")) || cut.length === 1 || !lines.at(-1)?.includes(",");
}

/** A quick test that settles most tables: the first line starts with a letter, and soon has a comma. */
function startsWithCutLine(start: Uint8Array): boolean {
  const comma = findByte(start, ",");
  const isLetter = (start[0] | 32) >= 97 && (start[0] | 32) <= 122;
  return isLetter && comma > 0 && comma < Math.min(afterLine({ bytes: start, final: true }, 0), BYTES_COMPARED);
}

function linesAreCells([first, ...rest]: readonly string[], options: TableSettings): boolean {
  const { decimal, groups } = conventionOf(options);
  const isName = !/[\t,;|]/.test(first.replace(/^"[^"]*"$/, ""));
  if (!isName && decimal !== "," && !groups.includes(",")) return false;
  const lines = (rest.length > 20 ? rest.slice(0, -1) : rest).filter(
    (line) => line.trim() !== "" && line[0] !== options.comment,
  );
  if (isName && shapeOf(first) === "text") {
    const isNumeric = (line: string): boolean => ["number", "empty"].includes(shapeOf(line.replace(/^"(.*)"$/, "$1")));
    // R numbers its rows from 1, and gives that column no name.
    const areNumbered = share(lines, (line) => line.startsWith(`${lines.indexOf(line) + 1},`)) >= 0.5;
    const hasRowNames = areNumbered && (lines.length > 4 || (options.decimal === "." && !groups.includes(",")));
    // One line may be damaged, but a second line of text is a header under its title.
    const others = lines.filter((line) => line !== first && !isNumeric(line));
    const mostOthers = Math.max(lines.length / 10, Number(lines.length > 2 && /\d,\S*\d|^\W*\d/.test(others[0])));
    const areNumbers = lines.length > 0 && others.length <= mostOthers;
    return rest[0]?.trim() !== "" && !hasRowNames && (areNumbers || isProseUnder(first, lines));
  }
  // With commas between thousands, lines that all have as many could as well be columns.
  const areEven = lines.every((line) => line.split(",").length === first.split(",").length);
  if (Array.isArray(options.header) || (decimal !== "," && (areEven || !groups.includes(",")))) return false;
  const rules = rulesFor("float64", { locale: options.locale, decimal: options.decimal, group: options.group });
  return (
    share(
      [first, ...lines],
      (line) => shapeOf(line) === "empty" || isNumeral(spell(line.trim().replace(/^"|"$/g, ""), rules)),
    ) >= 0.9
  );
}

/**
 * Whether the commas belong to the cells of a single column: under one name, or where the options say so.
 *
 *   price
 *   19,75
 */
export function isOneColumn(start: Uint8Array, options: TableSettings): boolean {
  if (Array.isArray(options.header) && options.header.length === 1) return findByte(start, ";") < 0;
  const { decimal, groups } = conventionOf(options);
  const hasCommasInNumbers = decimal === "," || groups.includes(",");
  return (hasCommasInNumbers || !startsWithCutLine(start)) && linesAreCells(firstLines(start), options);
}

/**
 * A delimiter that was not chosen, but that cuts half of the lines or more as it would rows. Where the lines were
 * cut at commas, those must be possible decimal marks.
 *
 *   Ann#5      Item #1      issue#7
 *   Bob#6      Part #2      issue#9    only on the left is there one
 */
export function overlookedDelimiter(start: Uint8Array, isCutAtCommas: boolean): string | undefined {
  const lines = firstLines(start).filter((line) => line !== "");
  const hasOtherComma = (line: string): boolean => /(?<!\d),|,(?!\d)/.test(line.replace(/"[^"]*"|'[^']*'/g, ""));
  if (isCutAtCommas && share(lines, hasOtherComma) > 0.5) return undefined;
  const starts = new Set(lines.map((line) => line.split("#")[0]));
  if ((starts.size > 1 || /#[^#]+#/.test(lines[0])) && share(lines, (line) => /(?<! )#| # /.test(line)) >= 0.5)
    return "#";
  if (share(lines, (line) => /\S {2,}\S/.test(line)) >= 0.5) return "whitespace";
  const isInAllRows = (mark: string): boolean =>
    lines.slice(1).every((line) => line.replace(/"[^"]*"/g, "").includes(mark));
  return isCutAtCommas || lines.length < 3 ? undefined : ["\t", ";", "|"].find(isInAllRows);
}
