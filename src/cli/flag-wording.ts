// The library's messages name options: `set skipRows: 3`. Here they come to name flags, ready for a shell: `--skip-rows 3`.
import { FLAGS, optionOf, SWITCHES } from "./flags.js";

const flagOf = new Map(FLAGS.map((flag) => [optionOf(flag), `--${flag}`]));
const NAME = `(?:${[...flagOf.keys()].join("|")})\\b`;
const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const VALUE = String.raw`(?:${STRING}|'"'|\[${STRING}(?:, ?${STRING})*\]|(?:true|false|null|-?\d+)\b)`;
const SETTING = String.raw`(${NAME})(?:: | to (?=\[)| (?="))(${VALUE})`;
// In "set group, to override", "to" is no flag.
const NAMES = `${NAME}(?:(?:, or |, | or | and )(?!to |by )${NAME})*`;

/** The first that matches at a place wins, so nothing inside quoted text is ever looked at. */
const PHRASES = [
  // These are the keys that --options takes.
  "the options are .*",
  String.raw`^types\.(?<key>.*?)(?= must be )`,
  String.raw`types: \{ (?<column>${STRING}): \{ (?<own>${NAME}: ${VALUE}) \} \}(?:\.$)?`,
  `(?<forColumn>${NAME}: ${VALUE}) for this column in types`,
  // The punctuation after a value would be pasted with it.
  String.raw`(?<settings>(?:${NAME}: |header to (?=\[)|format (?="))${VALUE}(?:(?:, and |, )${NAME}: ${VALUE})*)(?:\.$|,(?= to ))?`,
  "(?<declare>declare a type(?= to)|declare it as string|declare string)",
  "(?<perColumn>(?<=for (?:this column|it|each) )in types)",
  String.raw`(?<names>(?<=\b(?:[Ss]et|raise|differ from|in both) |"\),? or )${NAMES}` +
    `|^${NAMES}(?= (?:must|applies|cannot|does not|was not|is not|needs|"))` +
    String.raw`|(?<=\bin )(?:types|missing|header|columns)\b(?! ")|(?=[a-z]+[A-Z])${NAME})`,
].map((phrase) => String.raw`(?<![-\w./])${phrase}`);

/** In single quotes, unless no shell gives any of its characters a meaning. */
function shellWord(text: string): string {
  return /^\w[\w,./+-]*$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

const asOptions = (options: object): string => `--options ${shellWord(JSON.stringify(options))}`;

function settingsIn(text: string): [string, unknown][] {
  const found = text.matchAll(new RegExp(SETTING, "g"));
  return Array.from(found, ([, name, value]) => [name, value === `'"'` ? '"' : JSON.parse(value)]);
}

function asFlag([name, value]: [string, unknown]): string {
  const switched = Object.keys(SWITCHES).find((flag) => SWITCHES[flag][name] === value);
  if (switched !== undefined) return `--${switched}`;
  const text = value === null ? "none" : value === "\t" ? "tab" : String(value);
  // A flag's list is cut at commas, and a terminal shows control characters as escapes, which only JSON reads back.
  const isOddList =
    Array.isArray(value) && (value.some((item) => item.includes(",")) || /^(?:true|false|)$/.test(text));
  if (isOddList || /\p{C}/u.test(text)) return asOptions({ [name]: value });
  return `${flagOf.get(name)}${text.startsWith("-") ? "=" : " "}${shellWord(text)}`;
}

function forOneColumn(quotedName: string, setting: string): string {
  return asOptions({ types: { [JSON.parse(quotedName)]: Object.fromEntries(settingsIn(setting)) } });
}

/** Quoted text is the user's, and stays as it is. So do `paths`, which messages give without quotes. */
export function withFlags(message: string, paths: readonly string[] = []): string {
  const kept = paths.map((path) => `(?<![^ '])${path.replace(/[^\w\s]/g, "\\$&")}(?![^ :'])`);
  const pattern = new RegExp([...kept, ...PHRASES, STRING].join("|"), "g");
  return message.replace(pattern, (phrase, ...rest) => {
    const { column, own, forColumn, settings, perColumn, declare, key, names } = rest.at(-1) as Record<
      string,
      string | undefined
    >;
    if (column !== undefined && own !== undefined) return forOneColumn(column, own);
    if (forColumn !== undefined) {
      const subject = new RegExp(`^Column (${STRING})`).exec(message)?.[1];
      return subject === undefined ? phrase : forOneColumn(subject, forColumn);
    }
    if (settings !== undefined) return settingsIn(settings).map(asFlag).join(" ");
    if (key !== undefined) return `in --types, ${key}`;
    if (declare !== undefined) return `${declare} in --types`;
    if (perColumn !== undefined) return 'under "types" in --options';
    return names?.replace(/\w+/g, (name) => flagOf.get(name) ?? name) ?? phrase;
  });
}
