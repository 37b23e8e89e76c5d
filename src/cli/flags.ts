// The flags, and how the text of each becomes the value of an option.
import { quote } from "../base/errors.js";

type FlagReader = (text: string, flag: string) => unknown;

const asText: FlagReader = (text) => text;
const asList = (text: string): string[] => (text === "" ? [] : text.split(","));
const asCharacter = (text: string): string => (text === "tab" || text === "\\t" ? "\t" : text);

export function asNumber(text: string, flag: string): number {
  if (!/^(?:-?\d+(?:\.\d+)?|Infinity)$/.test(text))
    throw new RangeError(`--${flag} needs a number, not ${quote(text)}`);
  return Number(text);
}

function asTypes(text: string): unknown {
  if (!text.includes("=")) return text.includes(",") ? asList(text) : text;
  const pairs = text.split(/(?<==\w+),/).map((pair) => {
    const match = /^(.*)=(\w+)$/s.exec(pair);
    if (match === null) throw new RangeError(`--types needs pairs such as price=decimal, not ${quote(pair)}`);
    return match.slice(1);
  });
  return Object.fromEntries(pairs);
}

const named = (names: string, reader: FlagReader): [string, FlagReader][] =>
  names.split(" ").map((name) => [name, reader]);
export const OPTION_FLAGS: ReadonlyMap<string, FlagReader> = new Map([
  ...named(
    "file-column infer symbol format pattern comment encoding ragged empty-rows locale decimal group syntax round alphabet unit on-error date-order epoch",
    asText,
  ),
  ...named("skip-rows skip-footer max-rows radix scale fill threads max-problems max-record-bytes", asNumber),
  ...named("separator delimiter", asCharacter),
  ...named("missing true-values false-values", asList),
  ["types", asTypes],
  ["columns", (text) => asList(text).map((column) => (/^\d+$/.test(column) ? Number(column) : column))],
  ...named("quote escape prefix", (text) => (["none", "null", ""].includes(text) ? null : text)),
  ["header", (text) => (text === "true" || text === "false" ? text === "true" : asList(text))],
]);
export const SWITCHES: Readonly<Record<string, Readonly<Record<string, boolean>>>> = {
  "no-header": { header: false },
  trim: { trim: true },
  "no-trim": { trim: false },
  sortable: { sortable: true },
  unwrap: { unwrap: true },
  percent: { percent: true },
};
export const VALUE_FLAGS = [
  ...OPTION_FLAGS.keys(),
  ..."tokens options to output rejects parts by stats top max-groups lines".split(" "),
];

/** The flags that only some commands have. */
export const COMMAND_FLAGS = {
  head: ["lines"],
  stats: ["json"],
  group: ["by", "stats", "top", "max-groups", "to", "raw-text"],
  check: [],
  schema: ["sql"],
  convert: ["to", "output", "rejects", "raw-text"],
  plan: ["parts"],
};
export type Command = keyof typeof COMMAND_FLAGS;

export const BARE_FLAGS = [...Object.keys(SWITCHES), "json", "sql", "raw-text", "version"];
export const FLAGS = [...VALUE_FLAGS, ...BARE_FLAGS, "help"];

export const optionOf = (flag: string): string => flag.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
export const flagOf = (option: string): string => option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
