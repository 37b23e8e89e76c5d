// Notes and messages as data. A message is prose around the options that it names, so that it can be worded at the
// edge: for a caller of the library as `skipRows: 3`, and for a user of the command as `--skip-rows 3`.
//
//   say`Skipped a title; set ${advice({ skipRows: 3 })} to override.`
//
// All of it is plain data, which can cross to another thread.

/** An option that a message names, without a value. */
interface OptionName {
  readonly option: string;
}

/** Options with the values that a message advises: for the whole input, or for one column. */
export interface Advice {
  readonly options: Readonly<Record<string, unknown>>;
  readonly column?: string | undefined;
}

type Phrase = string | OptionName | Advice;

/** A plain string is a message that names no option. */
export type Message = string | readonly Phrase[];

/** What the user should know about a result. */
export interface Note {
  readonly text: Message;
  /** The column that it is about, if it is about one. The text names it too. */
  readonly column?: string | undefined;
  /** The files that it is about, when several are read. They are named before the text. */
  readonly files?: readonly string[] | undefined;
}

/** How an edge spells options. */
export interface Wording {
  option(name: string): string;
  advice(advice: Advice): string;
}

export const option = (name: string): Message => [{ option: name }];
export const advice = (options: Advice["options"], column?: string): Message => [{ options, column }];

/** Joins prose, values and other messages into one message. */
export function say(prose: TemplateStringsArray, ...inserts: readonly (Message | number | bigint)[]): Message {
  const phrasesOf = (insert: Message | number | bigint = ""): readonly Phrase[] =>
    typeof insert === "object" ? insert : [String(insert)];
  return prose.flatMap((text, at) => [text, ...phrasesOf(inserts[at])]);
}

const AS_OPTIONS: Wording = {
  option: (name) => name,
  advice({ options, column }) {
    const settings = Object.entries(options).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
    return column === undefined
      ? settings.join(", ")
      : `types: { ${JSON.stringify(column)}: { ${settings.join(", ")} } }`;
  },
};

export function worded(message: Message, wording = AS_OPTIONS): string {
  if (typeof message === "string") return message;
  const word = (phrase: Phrase): string =>
    typeof phrase === "string" ? phrase : "option" in phrase ? wording.option(phrase.option) : wording.advice(phrase);
  return message.map(word).join("");
}

export function wordedNote({ text, files }: Note, wording = AS_OPTIONS): string {
  return `${files === undefined ? "" : `${files.join(", ")}: `}${worded(text, wording)}`;
}

const messages = new WeakMap<Error, Message>();

/** An error that is worded for a caller of the library, and that the command can word anew. */
export function errorOf<E extends Error>(
  kind: new (message: string, options?: ErrorOptions) => E,
  message: Message,
  options?: ErrorOptions,
): E {
  const error = new kind(worded(message), options);
  messages.set(error, message);
  return error;
}

export const messageOf = (error: Error): Message => messages.get(error) ?? error.message;
