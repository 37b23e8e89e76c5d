// From the command line to options. The library checks their values.
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { quote } from "../errors.js";
import type { FileOptions } from "../node/options.js";
import { isRecord } from "../options/checks.js";
import type { TokenOptions } from "../options/token-options.js";
import type { TypeName } from "../types.js";

type Reader = (text: string, flag: string) => unknown;

const asText: Reader = (text) => text;
const asList = (text: string): string[] => (text === "" ? [] : text.split(","));
const asCharacter = (text: string): string => (text === "tab" || text === "\\t" ? "\t" : text);

function asNumber(text: string, flag: string): number {
  if (!/^(?:-?\d+(?:\.\d+)?|Infinity)$/.test(text))
    throw new RangeError(`--${flag} needs a number, not ${quote(text)}`);
  return Number(text);
}

function asCount(text: string | undefined, flag: string): number | undefined {
  if (text !== undefined && !/^[1-9]\d*$/.test(text))
    throw new RangeError(`--${flag} needs a whole number from 1 up, not ${quote(text)}`);
  return text === undefined ? undefined : Number(text);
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

const named = (names: string, reader: Reader): [string, Reader][] => names.split(" ").map((name) => [name, reader]);
const OPTION_FLAGS: ReadonlyMap<string, Reader> = new Map([
  ...named(
    "infer symbol format pattern comment encoding ragged empty-rows locale decimal group syntax round alphabet unit on-error date-order epoch",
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
const SWITCHES: Readonly<Record<string, object>> = {
  "no-header": { header: false },
  trim: { trim: true },
  "no-trim": { trim: false },
  sortable: { sortable: true },
  unwrap: { unwrap: true },
  percent: { percent: true },
};
const VALUE_FLAGS = [
  ...OPTION_FLAGS.keys(),
  ..."tokens options to output rejects parts by stats top max-groups".split(" "),
];

/** The flags that only some commands have. */
const COMMAND_FLAGS = {
  stats: ["json"],
  group: ["by", "stats", "top", "max-groups", "to", "raw-text"],
  check: [],
  schema: ["sql"],
  convert: ["to", "output", "rejects", "raw-text"],
  plan: ["parts"],
};
export type Command = keyof typeof COMMAND_FLAGS;

export interface Invocation {
  readonly command: Command;
  /** The first of `files`. */
  readonly file: string;
  readonly files: readonly string[];
  /** The type of a flat token list; absent for a table. */
  readonly tokens: TypeName | undefined;
  readonly options: FileOptions & Pick<TokenOptions, "separator">;
  readonly json: boolean;
  readonly sql: boolean;
  readonly to: string | undefined;
  readonly output: string | undefined;
  readonly rejects: string | undefined;
  readonly rawText: boolean;
  readonly parts: number | undefined;
  readonly by: string | undefined;
  readonly stats: string | undefined;
  readonly top: number | undefined;
  readonly maxGroups: number | undefined;
}

/** Accepts --skipRows for --skip-rows, a bare --header, and values that start with a dash, as in --missing -99. */
function normalized(args: readonly string[]): string[] {
  const result: string[] = [];
  for (let at = 0; at < args.length; at++) {
    if (args[at] === "--") return [...result, ...args.slice(at)];
    const arg = args[at].replace(/^--\w+/, (flag) => flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`));
    const hasValue = at + 1 < args.length && !/^(?:--.|-o$)/.test(args[at + 1]);
    if (arg.startsWith("--") && VALUE_FLAGS.includes(arg.slice(2)) && hasValue) result.push(`${arg}=${args[++at]}`);
    else result.push(arg === "--header" ? "--header=true" : arg);
  }
  return result;
}

function savedOptions(argument: string): Record<string, unknown> {
  const text = /^\s*[{["]/.test(argument) ? argument : readFileSync(argument, "utf8");
  try {
    const saved: unknown = JSON.parse(text.replace(/^\ufeff/, ""));
    if (isRecord(saved)) return saved;
  } catch (cause) {
    throw new RangeError(`--options is not valid JSON: ${(cause as Error).message}`);
  }
  throw new RangeError("--options must be a JSON object, as schema and plan print");
}

export function readArguments(args: readonly string[]): Invocation | "help" | "version" {
  const switches = [...Object.keys(SWITCHES), "json", "sql", "raw-text", "version"];
  const { values, positionals } = parseArgs({
    args: normalized(args),
    allowPositionals: true,
    options: {
      ...Object.fromEntries(VALUE_FLAGS.map((flag) => [flag, { type: "string" as const }])),
      ...Object.fromEntries(switches.map((flag) => [flag, { type: "boolean" as const }])),
      output: { type: "string", short: "o" },
      help: { type: "boolean", short: "h" },
    },
  });
  const flags = values as Record<string, string | undefined>;
  const [command, ...files] = positionals;
  if (flags.help || command === "help") return "help";
  if (flags.version) return "version";
  if (command === undefined || !Object.hasOwn(COMMAND_FLAGS, command)) {
    const fault = command === undefined ? "no command given" : `unknown command ${quote(command)}`;
    throw new RangeError(`${fault}; the commands are ${Object.keys(COMMAND_FLAGS).join(", ")} (see --help)`);
  }
  if (files.length === 0) throw new RangeError(`${command} needs a file, or - for standard input`);
  if (files.length > 1 && command === "plan") throw new RangeError("plan takes one file");
  for (const flag of Object.keys(flags)) {
    const owners = Object.entries<string[]>(COMMAND_FLAGS).flatMap(([name, own]) => (own.includes(flag) ? name : []));
    if (owners.length > 0 && !owners.includes(command))
      throw new RangeError(`--${flag} applies to ${owners.join(" and ")}, not to ${command}`);
  }

  const { tokens, ...options } = flags.options === undefined ? {} : savedOptions(flags.options);
  const savedTypes = options.types;
  for (const [flag, value] of Object.entries(flags)) {
    const name = flag.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    const read = OPTION_FLAGS.get(flag);
    Object.assign(options, read === undefined ? SWITCHES[flag] : { [name]: read(value as string, flag) });
  }
  if (isRecord(savedTypes) && isRecord(options.types)) options.types = { ...savedTypes, ...options.types };
  return {
    command: command as Command,
    file: files[0],
    files,
    tokens: (flags.tokens ?? tokens) as TypeName | undefined,
    options,
    json: flags.json !== undefined,
    sql: flags.sql !== undefined,
    to: flags.to,
    output: flags.output,
    rejects: flags.rejects,
    rawText: flags["raw-text"] !== undefined,
    parts: flags.parts === undefined ? undefined : asNumber(flags.parts, "parts"),
    by: flags.by,
    stats: flags.stats,
    top: asCount(flags.top, "top"),
    maxGroups: asCount(flags["max-groups"], "max-groups"),
  };
}
