// Option checks. Each throws a TypeError or RangeError that names the option.
import { errorOf, misspelling, option, say } from "./advice.js";
import { quote } from "./errors.js";

export type Check = (value: unknown, name: string) => void;

function show(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/**
 * Throws unless `valid`: a TypeError when the value is of the wrong type altogether, else a RangeError. `name` is the
 * option's. With `choices`, the command can suggest the one that was meant.
 */
export function demand(
  rightType: boolean,
  valid: boolean,
  name: string,
  expected: string,
  value: unknown,
  choices?: readonly string[],
): void {
  if (rightType && valid) return;
  const suggestion = choices !== undefined && typeof value === "string" ? misspelling(value, choices) : "";
  const message = say`${option(name)} must be ${expected}, not ${show(value)}${suggestion}`;
  throw errorOf(rightType ? RangeError : TypeError, message);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function oneOf(choices: readonly string[]): Check {
  const expected = `one of ${choices.join(", ")}`;
  return (value, name) =>
    demand(typeof value === "string", choices.includes(value as string), name, expected, value, choices);
}

export function integerIn(min: number, max: number): Check {
  const expected = max === Infinity ? `an integer of ${min} or more` : `an integer from ${min} to ${max}`;
  return (value, name) => {
    const valid = typeof value === "number" && Math.floor(value) === value && value >= min && value <= max;
    demand(typeof value === "number", valid, name, expected, value);
  };
}

export function ofType(type: "string" | "boolean" | "function"): Check {
  return (value, name) => demand(typeof value === type, true, name, `a ${type}`, value);
}

/** Accepts one ASCII character that a scanner can look for, or one of the `others`. */
export function asciiCharacter(...others: readonly (string | null)[]): Check {
  const expected = ["one ASCII character other than a line end", ...others.map((other) => JSON.stringify(other))];
  return (value, name) => {
    if (others.includes(value as string)) return;
    const valid = typeof value === "string" && /^[^\r\n\u0080-\uffff]$/.test(value);
    demand(typeof value === "string", valid, name, expected.join(", or "), value);
  };
}

export function checkOptions(options: unknown, checks: Readonly<Record<string, Check>>, path = ""): void {
  if (options === undefined) return;
  demand(isRecord(options), true, "options", "an object", options);
  for (const name of Object.keys(options as object)) {
    const check = Object.hasOwn(checks, name) ? checks[name] : undefined;
    if (check === undefined) {
      throw new TypeError(`unknown option ${quote(path + name)}; the options are ${Object.keys(checks).join(", ")}`);
    }
    const value = (options as Record<string, unknown>)[name];
    if (value !== undefined) check(value, path + name);
  }
}

/** A copy of `options` with only the named ones, and without those that are undefined. */
export function pickOptions<O, Name extends keyof O>(options: O, names: readonly Name[]): Pick<O, Name> {
  const picked = {} as Pick<O, Name>;
  for (const name of names) if (options[name] !== undefined) picked[name] = options[name];
  return picked;
}
