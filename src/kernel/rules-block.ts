// Rules in the layout that the kernel reads.

import * as abi from "../base/abi.js";
import { errorOf, option, say } from "../base/advice.js";
import { SYNTAX } from "../values/grammar/numeral.js";
import { spell } from "../values/grammar/spelling.js";
import { DEFAULT_RULES, type Rules } from "../values/options/rules.js";
import { ROUNDINGS } from "../values/options/token-options.js";
import { isBoolean } from "../values/types/booleans.js";
import type { Kind } from "../values/types.js";
import { addCurrency, affixEntries, wordEntries } from "./entries.js";

const encoder = new TextEncoder();
const isAscii = (character: string): boolean => character.charCodeAt(0) < 128;

function flagsOf(rules: Rules, kind: Kind): number {
  if (kind === "text") return 0;
  const { syntax, digitValues } = rules;
  const mayBeValue = (marker: string): boolean =>
    (kind === "time" && /^(?!#).*\d/.test(marker)) || isBoolean(marker, rules.words) || spell(marker, rules) !== SYNTAX;
  const hasUnicodeParts = !isAscii(rules.decimal) || !rules.digits.every(isAscii);
  const conditions: [boolean, number][] = [
    [syntax !== "strict", abi.FLAG_TRIM],
    [syntax === "strict", abi.FLAG_STRICT],
    [syntax !== "strict" || kind !== "integer", abi.FLAG_FRACTIONS],
    [syntax === "literal", abi.FLAG_LITERAL],
    [syntax === "accounting", abi.FLAG_ACCOUNTING],
    [rules.percent, abi.FLAG_PERCENT],
    [syntax === "literal" || syntax === "accounting" || hasUnicodeParts, abi.FLAG_DEFER_REJECTS],
    [kind === "bool" ? rules.words !== undefined : rules.percent, abi.FLAG_DEFER_REJECTS],
    [rules !== DEFAULT_RULES && rules.markers.some(mayBeValue), abi.FLAG_NUMERIC_MARKERS],
    [digitValues !== undefined, abi.FLAG_DIGIT_TABLE],
    [rules.digits.length === 16 && !rules.hasAlphabet, abi.FLAG_HEXADECIMAL],
  ];
  return conditions.reduce((flags, [holds, flag]) => (holds ? flags | flag : flags), 0);
}

function encodeRules(rules: Rules, kind: Kind): Uint8Array {
  const markers = (kind === "text" ? rules.textMarkers : rules.markers).map((marker) => encoder.encode(marker));
  const size = markers.reduce((sum, marker) => sum + 4 + marker.length, abi.RULE_MARKERS);
  if (size > abi.RULES_BYTES)
    throw errorOf(RangeError, say`${option("missing")} lists too many markers: they may take 15 KB in all`);
  const room = Math.min(Math.floor((abi.RULES_BYTES - size) / abi.ENTRY_BYTES), abi.NO_BYTE);
  const entries = (kind === "bool" ? wordEntries(rules) : affixEntries(rules)).slice(0, room);
  const block = new Uint8Array(size + entries.length * abi.ENTRY_BYTES);
  const view = new DataView(block.buffer);
  const setWord = (offset: number, value: number): void => view.setUint32(offset, value, true);

  setWord(abi.RULE_FLAGS, flagsOf(rules, kind));
  setWord(abi.RULE_ROUNDING, ROUNDINGS.indexOf(rules.round));
  setWord(abi.RULE_RADIX, rules.digits.length);
  setWord(abi.RULE_DECIMAL_MARK, isAscii(rules.decimal) ? rules.decimal.charCodeAt(0) : 256);
  setWord(abi.RULE_GROUP_SIZE, rules.groupSize);
  setWord(abi.RULE_GROUP_COUNT, rules.groups.length);
  for (const [index, mark] of rules.groups.entries()) {
    const bytes = encoder.encode(mark);
    block.set(bytes, abi.RULE_GROUP_MARKS + index * 8);
    setWord(abi.RULE_GROUP_MARKS + index * 8 + 4, bytes.length);
  }

  block.fill(abi.NO_BYTE, abi.RULE_DIGITS, abi.RULE_DIGITS + 256);
  for (const [digit, value] of rules.digitValues ?? []) {
    if (isAscii(digit) && value < abi.NO_BYTE) block[abi.RULE_DIGITS + digit.charCodeAt(0)] = value;
  }

  setWord(abi.RULE_ENTRIES, size);
  setWord(abi.RULE_ENTRY_COUNT, entries.length);
  for (const [index, entry] of [...entries.entries()].reverse()) {
    block.set(entry, size + index * abi.ENTRY_BYTES);
    if (kind === "bool") block[abi.RULE_DIGITS + (((entry[0] | 32) + entry[abi.LONGEST_WORD] * 32) & 255)] = index;
    else if (entry[10]) block[abi.RULE_DIGITS + entry[0]] = index;
  }

  setWord(abi.RULE_MARKER_COUNT, markers.length);
  let at = abi.RULE_MARKERS;
  for (const marker of markers) {
    block[abi.RULE_MARKER_FILTER + marker[0]] |= 1 << (marker.length & 7);
    setWord(at, marker.length);
    block.set(marker, at + 4);
    at += 4 + marker.length;
  }
  return block;
}

const blocks = new WeakMap<Rules, Partial<Record<Kind, Uint8Array>>>();

/** Lists the token's currency in the blocks of these rules, and returns whether it was new to them. */
export function learnCurrency(token: string, rules: Rules): boolean {
  return addCurrency(token, rules) && blocks.delete(rules);
}

export function rulesBlock(rules: Rules, kind: Kind): Uint8Array {
  let byKind = blocks.get(rules);
  if (byKind === undefined) {
    byKind = {};
    blocks.set(rules, byKind);
  }
  byKind[kind] ??= encodeRules(rules, kind);
  return byKind[kind];
}
