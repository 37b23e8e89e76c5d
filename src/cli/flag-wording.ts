// The command's wording of notes and messages. Where the library says `skipRows: 3`, the command says `--skip-rows 3`,
// quoted so that it can be pasted into a shell.
import { type Advice, isAdvice, type Message, type Wording, worded } from "../base/advice.js";
import { BARE_FLAGS, FLAGS, flagOf, OPTION_FLAGS, SWITCHES } from "./flags.js";
import { didYouMean } from "./suggest.js";

/** In single quotes, unless no shell gives any of its characters a meaning. */
function shellWord(text: string): string {
  return /^\w[\w,./+=-]*$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

/** `flag` with `text`, if the command reads that back as `value`. A list whose items have commas does not, for one. */
function flagWithText(flag: string, text: string, value: unknown): string | undefined {
  // The terminal is shown control characters as escapes, which only JSON reads back.
  if (/\p{C}/u.test(text)) return undefined;
  if (JSON.stringify(OPTION_FLAGS.get(flag)?.(text, flag)) !== JSON.stringify(value)) return undefined;
  return `--${flag}${text.startsWith("-") ? "=" : " "}${shellWord(text)}`;
}

/** The flag that gives an option this value, if there is one. */
function flagFor(name: string, value: unknown): string | undefined {
  const flag = flagOf(name);
  const switched = Object.keys(SWITCHES).find((each) => SWITCHES[each][name] === value);
  if (switched !== undefined) return `--${switched}`;
  if (value === true && BARE_FLAGS.includes(flag)) return `--${flag}`;
  return flagWithText(flag, value === null ? "none" : value === "\t" ? "tab" : String(value), value);
}

/** Advice that no flags can give goes into `--options`, as JSON. */
function flagsFor({ options, column }: Advice): string {
  const asJson = (all: object): string => `--options ${shellWord(JSON.stringify(all))}`;
  const settings = Object.entries(options);
  if (column === undefined) {
    const flags = settings.map(([name, value]) => flagFor(name, value));
    return flags.includes(undefined) ? asJson(options) : flags.join(" ");
  }
  const isTypeAlone = settings.length === 1 && "type" in options;
  const typeFlag = isTypeAlone && flagWithText("types", `${column}=${options.type}`, { [column]: options.type });
  return typeFlag || asJson({ types: { [column]: options } });
}

const AS_FLAGS: Wording = {
  option({ option: path, holdsOptions }) {
    if (holdsOptions) return '"types" of --options';
    const [name, ...members] = path.split(".");
    if (!FLAGS.includes(flagOf(name))) return path;
    return members.length === 0 ? `--${flagOf(name)}` : `in --${flagOf(name)}, ${members.join(".")}`;
  },
  advice: flagsFor,
  misspelling: ({ typed, choices }) => didYouMean(typed, choices),
};

export function withFlags(message: Message): string {
  // A full stop right after a flag's value would be pasted with it.
  const endsInAdvice = typeof message !== "string" && message.at(-1) === "." && isAdvice(message.at(-2));
  return worded(endsInAdvice ? message.slice(0, -1) : message, AS_FLAGS);
}
