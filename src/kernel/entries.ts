// The lists in a rules block: the affixes of numbers, and the words of a bool. What is not listed goes to the grammar.

import { LONGEST_WORD } from "../base/abi.js";
import { SYNTAX } from "../values/grammar/numeral.js";
import { currencyOf, isNumeral, spell } from "../values/grammar/spelling.js";
import { clash } from "../values/options/convention.js";
import type { Rules } from "../values/options/rules.js";

const MAX_CURRENCIES = 12;
const encoder = new TextEncoder();

/** There are hundreds of currency signs and they are slow to list, so the kernel gets those that have occurred. */
const currencies = new WeakMap<Rules, readonly string[]>();

/** Returns whether the token has a currency that the kernel should now be given. */
export function addCurrency(token: string, rules: Rules): boolean {
  const known = currencies.get(rules) ?? [];
  const sign = currencyOf(token, rules);
  if (sign === "" || known.includes(sign)) return false;
  currencies.set(rules, [sign, ...known.slice(0, MAX_CURRENCIES - 1)]);
  return true;
}

/**
 * The currency or percent signs for the kernel to cut off. An entry has eight bytes of text, its length, its length
 * without an optional space, whether it precedes the number, and whether it has letters.
 */
export function affixEntries(rules: Rules): number[][] {
  if (rules.other !== undefined && clash(rules, rules.other)) return [];
  const entries: number[][] = [];
  for (const sign of rules.percent ? ["%"] : (currencies.get(rules) ?? [])) {
    for (const isPrefix of [true, false]) {
      const reads = (space: string): boolean =>
        isNumeral(spell(isPrefix ? `${sign}${space}1` : `1${space}${sign}`, rules));
      for (const space of ["", " ", "\u00a0", "\u202f"].filter(reads)) {
        const text = new Uint8Array(8);
        const affix = isPrefix ? sign + space : space + sign;
        const { read, written } = encoder.encodeInto(affix, text);
        const shortLength = reads("") ? encoder.encode(sign).length : written;
        if (read === affix.length) entries.push([...text, written, shortLength, +isPrefix, +/\p{L}/u.test(sign)]);
      }
    }
  }
  const rank = (entry: number[]): number => (entry[10] ? -entry[0] * 16 - entry[8] : entry[8]);
  return entries.sort((a, b) => rank(a) - rank(b));
}

/**
 * The words of a bool for the kernel to match. An entry has the word with its ASCII letters in lower case, its length,
 * and its value, plus 2 if the word is a number too.
 */
export function wordEntries(rules: Rules): number[][] {
  return [...(rules.words ?? [])].flatMap(([word, value]) => {
    const cases = [word, word.toUpperCase(), word.replace(/./u, (first) => first.toUpperCase())];
    const same = cases.filter((each) => each.toLowerCase() === word);
    return [...new Set(same.map((each) => each.replace(/[A-Z]/g, (letter) => letter.toLowerCase())))].flatMap(
      (each) => {
        const text = new Uint8Array(LONGEST_WORD);
        const { read, written } = encoder.encodeInto(each, text);
        const isNumber = same.some((token) => spell(token, rules) !== SYNTAX);
        return read === each.length ? [[...text, written, value + 2 * +isNumber]] : [];
      },
    );
  });
}
