// Notes and messages as data. A message is prose around the options that it names, so that it can be worded at the
// edge: for a caller of the library as `skipRows: 3`, and for a user of the command as `--skip-rows 3`.
//
//   say`Skipped a title; set ${advice({ skipRows: 3 })} to override.`
//
// All of it is plain data, which can cross to another thread.

/** An option that a message names, without a value. */
export interface OptionName {
  /** Its name, or the path to one of its members, such as `types.price`. */
  readonly option: string;
  /** Set when `types` is meant as the place for a column's own options, and not just for its type. */
  readonly holdsOptions?: true;
}

/** Options with the values that a message advises: for the whole input, or for one column. */
export interface Advice {
  readonly options: Readonly<Record<string, unknown>>;
  readonly column?: string | undefined;
  /** Set when the message only reports options that already apply, so that there is nothing to follow. */
  readonly isInForce?: true;
}

/** A name that is none of those allowed. The command suggests the closest one at this place in the message. */
export interface Misspelling {
  readonly typed: string;
  readonly choices: readonly string[];
}

/** The type that an inferred column had when one of its cells failed. The column may widen before the message is read. */
interface TypeSoFar {
  readonly typeSoFar: string;
}

type Phrase = string | OptionName | Advice | Misspelling | TypeSoFar;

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

/** How the library or the command spells the parts of a message that are not prose. */
export interface Wording {
  option(option: OptionName): string;
  advice(advice: Advice): string;
  misspelling(misspelling: Misspelling): string;
}

export const option = (name: string): Message => [{ option: name }];
export const advice = (options: Advice["options"], column?: string): Message => [{ options, column }];
export const inForce = (options: Advice["options"]): Message => [{ options, isInForce: true }];
export const misspelling = (typed: string, choices: readonly string[]): Message => [{ typed, choices }];
export const typeSoFar = (type: string): Message => [{ typeSoFar: type }];
export const OPTIONS_IN_TYPES: Message = [{ option: "types", holdsOptions: true }];

/**
 * Joins prose, values and other messages into one message. It runs for every failed cell, so neighbouring prose is
 * merged, and a message of nothing else stays a string.
 */
export function say(prose: TemplateStringsArray, ...inserts: readonly (Message | number | bigint)[]): Message {
  let phrases: Phrase[] | undefined;
  let text = prose[0];
  for (let at = 0; at < inserts.length; at++) {
    const insert = inserts[at];
    if (typeof insert !== "object") text += insert;
    else {
      for (const phrase of insert) {
        if (typeof phrase === "string") text += phrase;
        else {
          phrases ??= [];
          phrases.push(text, phrase);
          text = "";
        }
      }
    }
    text += prose[at + 1];
  }
  phrases?.push(text);
  return phrases ?? text;
}

/** Several pieces of advice, of which the user picks one. */
export const eitherOf = (choices: readonly Message[]): Message => choices.reduce((all, each) => say`${all} or ${each}`);

/** Builds a value on first use, such as a message that many failed cells share, so that the import does not pay for it. */
export function lazily<Value>(build: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= build());
}

export const isAdvice = (phrase: Phrase | undefined): phrase is Advice =>
  typeof phrase === "object" && "options" in phrase;

/** The same message, with its advice narrowed from the whole input to one column. */
export function forColumn(message: Message, column: string): Message {
  if (typeof message === "string") return message;
  return message.map((phrase) => (isAdvice(phrase) ? { ...phrase, column } : phrase));
}

/** The same for several columns. */
export function forColumns(message: Message, columns: readonly string[]): Message {
  if (typeof message === "string") return message;
  const typesWith = ({ options }: Advice): unknown => Object.fromEntries(columns.map((column) => [column, options]));
  return message.map((phrase) => (isAdvice(phrase) ? { options: { types: typesWith(phrase) } } : phrase));
}

/** A value as it would be written in a program. */
function literalOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literalOf).join(", ")}]`;
  return value === '"' ? `'"'` : JSON.stringify(value);
}

const AS_OPTIONS: Wording = {
  option: ({ option: name }) => name,
  advice({ options, column }) {
    let settings = "";
    for (const name in options) settings += `${settings && ", "}${name}: ${literalOf(options[name])}`;
    return column === undefined ? settings : `types: { ${literalOf(column)}: { ${settings} } }`;
  },
  misspelling: () => "",
};

/** The message as text. `finalType` is the type that a problem's column ended with, once that is known. */
export function worded(message: Message, wording = AS_OPTIONS, finalType?: string): string {
  if (typeof message === "string") return message;
  let text = "";
  for (const phrase of message) {
    if (typeof phrase === "string") text += phrase;
    else if ("option" in phrase) text += wording.option(phrase);
    else if ("options" in phrase) text += wording.advice(phrase);
    else text += "typed" in phrase ? wording.misspelling(phrase) : (finalType ?? phrase.typeSoFar);
  }
  return text;
}

export function messageOfNote({ text, files }: Note): Message {
  return files === undefined ? text : say`${files.join(", ")}: ${text}`;
}

export const wordedNote = (note: Note, wording?: Wording): string => worded(messageOfNote(note), wording);

/** Kept beside the errors, so that those gain no member that a caller could see. */
const messages = new WeakMap<Error, Message>();

/** An error that is worded for a caller of the library, and that the command can word anew. */
export function errorOf<E extends Error>(
  kind: new (message: string, options?: ErrorOptions) => E,
  message: Message,
  options?: ErrorOptions,
): E {
  return withMessage(new kind(worded(message), options), message);
}

/** Records the data from which the error's text was worded, for `messageOf`. */
export function withMessage<E extends Error>(error: E, message: Message): E {
  messages.set(error, message);
  return error;
}

export const messageOf = (error: Error): Message => messages.get(error) ?? error.message;
