// Checking options costs far more than reading one token, so a call whose options equal a recent call's skips it.
// They are compared by content: a caller may write a new literal each time, or change an object and use it again.

import { checkOptions } from "../../base/checks.js";
import type { TypeName } from "../types.js";
import { type Rules, rulesFor } from "./rules.js";
import { checkType, GRAMMAR_CHECKS, type GrammarOptions } from "./token-options.js";

interface Call {
  readonly type: TypeName;
  readonly names: readonly string[];
  readonly values: readonly unknown[];
  readonly rules: Rules;
}

/** Enough for a loop that reads each field of a record in its own way. */
const MAX_CALLS = 16;
const calls: Call[] = [];

function isSameList(value: unknown, copy: unknown): boolean {
  if (!Array.isArray(value) || !Array.isArray(copy) || value.length !== copy.length) return false;
  for (let at = 0; at < copy.length; at++) if (value[at] !== copy[at]) return false;
  return true;
}

function hasOptions({ names, values }: Call, options: GrammarOptions): boolean {
  let at = 0;
  for (const name in options) {
    const value = options[name as keyof GrammarOptions];
    if (name !== names[at] || (value !== values[at] && !isSameList(value, values[at]))) return false;
    at++;
  }
  return at === names.length;
}

/** The rules for a single token. Throws if the type or an option is wrong. */
export function checkedRules(type: TypeName, options: GrammarOptions | undefined): Rules {
  // An instance of a class may have getters, which a loop over its keys does not see.
  const isPlain = options?.constructor === Object;
  if (isPlain) for (const call of calls) if (call.type === type && hasOptions(call, options)) return call.rules;
  checkType(type);
  checkOptions(options, GRAMMAR_CHECKS);
  const rules = rulesFor(type, options);
  if (isPlain && Object.getPrototypeOf(options) === Object.prototype) {
    const values = Object.values(options).map((value) => (Array.isArray(value) ? [...value] : value));
    if (calls.unshift({ type, names: Object.keys(options), values, rules }) > MAX_CALLS) calls.pop();
  }
  return rules;
}
