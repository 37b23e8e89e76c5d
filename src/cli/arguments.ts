// From the command line to options. The library checks their values.

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { isRecord } from "../base/checks.js";
import { quote } from "../base/errors.js";
import type { FileOptions } from "../node/options.js";
import type { TokenOptions } from "../values/options/token-options.js";
import type { TypeName } from "../values/types.js";
import {
  asNumber,
  BARE_FLAGS,
  COMMAND_FLAGS,
  type Command,
  FLAGS,
  flagOf,
  OPTION_FLAGS,
  optionOf,
  SWITCHES,
  VALUE_FLAGS,
} from "./flags.js";
import { didYouMean } from "./suggest.js";

function asCount(text: string | undefined, flag: string, least = 1): number | undefined {
  if (text !== undefined && !(/^\d+$/.test(text) && Number(text) >= least))
    throw new RangeError(`${flag} needs a whole number from ${least} up, not ${quote(text)}`);
  return text === undefined ? undefined : Number(text);
}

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
  readonly lines: number | undefined;
  readonly top: number | undefined;
  readonly maxGroups: number | undefined;
}

/** Accepts --skipRows for --skip-rows, a bare --header, and values that start with a dash, as in --missing -99. */
function normalized(args: readonly string[]): string[] {
  const result: string[] = [];
  for (let at = 0; at < args.length; at++) {
    if (args[at] === "--") return [...result, ...args.slice(at)];
    const arg = args[at].replace(/^--\w+/, flagOf);
    const flag = /^--([^=]+)/.exec(arg)?.[1];
    if (flag !== undefined && !FLAGS.includes(flag))
      throw new RangeError(
        `Unknown option '--${flag}'${didYouMean(flag, FLAGS, (meant) => `--${meant}`) || " (see --help)"}`,
      );
    if (/^-[^-hno]/.test(arg)) throw new RangeError(`Unknown option '${arg.slice(0, 2)}' (see --help)`);
    const hasValue = at + 1 < args.length && !/^(?:--.|-[on]$)/.test(args[at + 1]);
    if (arg.startsWith("--") && VALUE_FLAGS.includes(arg.slice(2)) && hasValue) result.push(`${arg}=${args[++at]}`);
    else result.push(arg === "--header" ? "--header=true" : arg);
  }
  return result;
}

function readSavedOptions(argument: string): Record<string, unknown> {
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
  const { values, positionals } = parseArgs({
    args: normalized(args),
    allowPositionals: true,
    options: {
      ...Object.fromEntries(VALUE_FLAGS.map((flag) => [flag, { type: "string" as const }])),
      ...Object.fromEntries(BARE_FLAGS.map((flag) => [flag, { type: "boolean" as const }])),
      output: { type: "string", short: "o" },
      lines: { type: "string", short: "n" },
      help: { type: "boolean", short: "h" },
    },
  });
  const flags = values as Record<string, string | undefined>;
  const [command, ...files] = positionals;
  if (flags.help || command === "help") return "help";
  if (flags.version) return "version";
  if (command === undefined || !Object.hasOwn(COMMAND_FLAGS, command)) {
    const commands = Object.keys(COMMAND_FLAGS);
    const fault =
      command === undefined ? "no command given" : `unknown command ${quote(command)}${didYouMean(command, commands)}`;
    throw new RangeError(`${fault}; the commands are ${commands.join(", ")} (see --help)`);
  }
  if (files.length === 0) throw new RangeError(`${command} needs a file, or - for standard input`);
  if (files.length > 1 && command === "plan") throw new RangeError("plan takes one file");
  for (const flag of Object.keys(flags)) {
    const owners = Object.entries<string[]>(COMMAND_FLAGS).flatMap(([name, own]) => (own.includes(flag) ? name : []));
    if (owners.length > 0 && !owners.includes(command))
      throw new RangeError(`--${flag} applies to ${owners.join(" and ")}, not to ${command}`);
  }

  const { tokens, ...options } = flags.options === undefined ? {} : readSavedOptions(flags.options);
  const savedTypes = options.types;
  for (const [flag, value] of Object.entries(flags)) {
    const read = OPTION_FLAGS.get(flag);
    Object.assign(options, read === undefined ? SWITCHES[flag] : { [optionOf(flag)]: read(value as string, flag) });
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
    top: asCount(flags.top, "--top"),
    lines: asCount(flags.lines, "-n", 0),
    maxGroups: asCount(flags["max-groups"], "--max-groups"),
  };
}
