// Checked options with their defaults filled in, for one type.
import type { Message } from "../../base/advice.js";
import { errorOf, option, say } from "../../base/advice.js";
import { quote } from "../../base/errors.js";
import type { TypeRules } from "../types/descriptor.js";
import { TYPES, type TypeName, type Unit } from "../types.js";
import { type Convention, conventionOf } from "./convention.js";
import { GRAMMAR_CHECKS, type GrammarOptions, type Rounding, type Syntax } from "./token-options.js";

const DEFAULT_MARKERS = ["NA", "N/A", "n/a", "#N/A", "NULL", "null", "None", "\\N", "-"];
const RADIX_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz";

export interface Rules extends Convention, TypeRules {
  readonly syntax: Syntax;
  /** The digits in order. */
  readonly digits: readonly string[];
  /** The value of each digit; absent for ordinary decimal digits. */
  readonly digitValues: ReadonlyMap<string, number> | undefined;
  readonly hasAlphabet: boolean;
  readonly round: Rounding;
  readonly scale: number | undefined;
  readonly unit: Unit;
  readonly sortable: boolean;
  readonly percent: boolean;
  /** Missing markers of every type but text. */
  readonly markers: readonly string[];
  readonly textMarkers: readonly string[];
}

export function takesRadix(type: TypeName): boolean {
  return type === "auto" || TYPES[type].kind === "integer";
}

function digitsOf({ alphabet, radix = 10, sortable }: GrammarOptions): string[] {
  if (alphabet === undefined) return [...RADIX_DIGITS.slice(0, radix)];
  const digits = [...alphabet];
  return sortable ? digits.sort((a, b) => (a.codePointAt(0) ?? 0) - (b.codePointAt(0) ?? 0)) : digits;
}

function valuesOf(digits: readonly string[], anyCase: boolean): Map<string, number> {
  const values = new Map(digits.map((digit, value) => [digit, value]));
  if (anyCase) for (const [value, digit] of digits.entries()) values.set(digit.toUpperCase(), value);
  return values;
}

const bothWordLists = (): Message => say`${option("trueValues")} and ${option("falseValues")}`;

function wordsOf({ trueValues = [], falseValues = [] }: GrammarOptions): Map<string, number> | undefined {
  const words = new Map<string, number>();
  for (const [value, list] of [falseValues, trueValues].entries()) {
    for (const word of [...list, String(value === 1)]) {
      const key = word.trim().toLowerCase();
      if (key === "") throw errorOf(RangeError, say`${bothWordLists()} cannot list an empty word, which is missing`);
      if (words.get(key) === 1 - value) throw errorOf(RangeError, say`${quote(word)} is in both ${bothWordLists()}`);
      words.set(key, value);
    }
  }
  return words.size > 2 ? words : undefined;
}

function checkRadix(options: GrammarOptions): void {
  const { alphabet, radix, syntax } = options;
  if (alphabet !== undefined && radix !== undefined && radix !== [...alphabet].length) {
    throw errorOf(RangeError, say`${option("radix")} ${radix} is not the length of the alphabet; give one of the two`);
  }
  const rival =
    syntax === "literal" || syntax === "accounting"
      ? say`${option("syntax")} "${syntax}"`
      : options.percent && option("percent");
  if (rival && (alphabet !== undefined || (radix ?? 10) !== 10)) {
    throw errorOf(
      RangeError,
      say`${option(alphabet === undefined ? "radix" : "alphabet")} cannot be used with ${rival}`,
    );
  }
}

function createRules(options: GrammarOptions): Rules {
  if (options.alphabet !== undefined || options.radix !== undefined) checkRadix(options);
  const syntax = options.syntax ?? "lenient";
  const digits = digitsOf(options);
  const hasAlphabet = options.alphabet !== undefined;
  const digitValues = hasAlphabet || digits.length !== 10 ? valuesOf(digits, !hasAlphabet) : undefined;
  const stated = options.missing?.map(String).filter((marker) => marker !== "");
  // In base 36, "null" is a number. A default must not swallow it.
  const isNumber = (marker: string): boolean => [...marker].every((character) => digitValues?.has(character));
  const words = (options.trueValues ?? options.falseValues) === undefined ? undefined : wordsOf(options);
  const isFree = (marker: string): boolean => !isNumber(marker) && !words?.has(marker.toLowerCase());
  const defaults = syntax === "strict" ? [] : DEFAULT_MARKERS.filter(isFree);
  return {
    ...conventionOf(options),
    syntax,
    digits,
    digitValues,
    hasAlphabet,
    round: options.round ?? "exact",
    scale: options.scale,
    unit: options.unit ?? "ns",
    sortable: options.sortable ?? false,
    percent: options.percent ?? false,
    words,
    dateOrder: options.dateOrder,
    locale: options.locale,
    epoch: options.epoch,
    markers: stated ?? defaults,
    textMarkers: stated ?? [],
  };
}

export const DEFAULT_RULES: Rules = createRules({});

const GRAMMAR_OPTIONS = Object.keys(GRAMMAR_CHECKS) as (keyof GrammarOptions)[];

/** Rules are shared, so that what is derived from them (patterns, the kernel's copy) is made once. */
const recent = new Map<string, Rules>();

/** A wide table has one frozen list of markers in thousands of columns, so such a list gets a short key. */
const keysOfFrozen = new WeakMap<object, string>();
let frozenLists = 0;

function keyOfMarkers(missing: NonNullable<GrammarOptions["missing"]>): string {
  if (!keysOfFrozen.has(missing) && Object.isFrozen(missing)) keysOfFrozen.set(missing, String(++frozenLists));
  return keysOfFrozen.get(missing) ?? JSON.stringify(missing.map(String));
}

export function rulesFor(type: TypeName, options: GrammarOptions | undefined): Rules {
  if (options === undefined) return DEFAULT_RULES;
  const { radix, alphabet, sortable, missing } = options;
  if ((alphabet !== undefined || (radix ?? 10) !== 10) && !takesRadix(type) && !sortable) {
    throw errorOf(
      RangeError,
      say`${option(alphabet === undefined ? "radix" : "alphabet")} applies to integer types, not to ${type}`,
    );
  }
  if (sortable && (type === "auto" || TYPES[type].kind === "text")) {
    throw errorOf(RangeError, say`${option("sortable")} applies to numeric types, not to ${type}`);
  }
  let key = missing === undefined ? "" : keyOfMarkers(missing);
  // A column's options are few, and looking up those that it lacks is slow. An instance of a class may have getters.
  const names =
    Object.getPrototypeOf(options) === Object.prototype
      ? (Object.keys(options) as typeof GRAMMAR_OPTIONS)
      : GRAMMAR_OPTIONS;
  for (const name of names)
    if (name in GRAMMAR_CHECKS && name !== "missing" && options[name] !== undefined)
      key += name + JSON.stringify(options[name]);
  if (key === "") return DEFAULT_RULES;
  let rules = recent.get(key);
  if (rules === undefined) {
    if (recent.size >= 256) recent.clear();
    rules = createRules(options);
    recent.set(key, rules);
  }
  return rules;
}
