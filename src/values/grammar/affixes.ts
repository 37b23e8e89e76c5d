// The currency or percent sign beside a number.
import { lazily } from "../../base/advice.js";
import type { Rules } from "../options/rules.js";

/** A token's sign, such as `R$` or `%`, and the token without it. The sign is empty when there is none. */
export type SignAndRest = readonly [sign: string, rest: string];

/** Right-to-left locales put direction marks around signs, and Cape Verde's currency sign has no width. */
const INVISIBLE = /[\u061c\u200b\u200e\u200f]/g;

/**
 * Where a sign may stand. Each pattern has three groups: what comes before the sign, the sign, and what comes after.
 */
const PERCENT_PLACES = [/^([(+-]?)([%٪％])\s?(.*)/s, /^(.*?)\s?([%٪％])([)-]?)$/s];
/** A spreadsheet pads an amount between its currency and its digits. */
const currencyPlaces = lazily(() => [
  /^([(+-]?)\s?([\p{L}\p{Sc}][^\d(+-]*?)\s{0,24}([\d(+-].*)/su,
  /^([(+-]?)\s{0,24}(\p{Sc})\s{0,24}(.*)/su,
  /^(.*\d[.,)-]?)\s{0,24}([\p{L}\p{Sc}]\D*?)([)-]?)$/su,
  /^(.*?)\s{0,24}(\p{Sc})([)-]?)$/su,
]);

/** Currency signs that are units and labels too: 12 L, 5 KM, 6 Ft, Q1. */
const AMBIGUOUS = /^(?:\w|KM|Ft|kn|Kg\.|Db|T\$)$/;

const visible = (text: string): string => text.replace(INVISIBLE, "").trim();

let codes: readonly string[] | undefined;
const currencies = (): readonly string[] => (codes ??= Intl.supportedValuesOf("currency"));

const signsByLocale = new Map<string, Set<string>>();

/** Every code and sign of a currency in the locale, with "<" before those that precede the number. */
function signsOf(locale: string): Set<string> {
  let signs = signsByLocale.get(locale);
  if (signs === undefined) {
    signs = new Set();
    signsByLocale.set(locale, signs);
    // In Norwegian the sign follows an ordinary amount, and precedes one in accounts.
    const inAccounts = (1).toLocaleString(locale, { style: "currency", currency: "USD", currencySign: "accounting" });
    const side = /^\p{Nd}/u.test(visible(inAccounts)) ? ">" : "<";
    for (const currency of currencies()) {
      signs.add(currency);
      for (const currencyDisplay of ["symbol", "narrowSymbol"] as const) {
        const text = (1).toLocaleString(locale, { style: "currency", currency, currencyDisplay });
        const [before = "", after = ""] = text.split(/\p{Nd}(?:.*\p{Nd})?/u).map(visible);
        signs
          .add((before || after).replace(/\s/g, " "))
          .add(before ? `<${before}` : `>${after}`)
          .add(side + (before || after));
      }
    }
  }
  return signs;
}

function isCurrency(sign: string, precedes: boolean, token: string, { locale }: Rules): boolean {
  if (/^\p{Sc}$/u.test(sign) || (precedes && /^[A-Z]{1,2}\$$/.test(sign))) return true;
  const name = sign.replace(/\s/g, " ");
  // Listing a locale's signs takes longer than reading a small file, and in English few are words.
  if (locale === undefined && /^(?!lei$|FCFA$|CFPF$)[A-Za-z]{3,}$/.test(name))
    return /^[A-Z]{3}$/.test(name) && currencies().includes(name);
  if (!AMBIGUOUS.test(name)) return signsOf(locale ?? "en").has(name) || signsOf("en").has(name);
  // After a number, K is a thousand far more often than it is a kyat.
  const isLookAlike = /^\w+$/.test(token) || (!precedes && name === "K");
  return locale !== undefined && !isLookAlike && signsOf(locale).has((precedes ? "<" : ">") + name);
}

function cut(
  text: string,
  places: readonly RegExp[],
  isSign: (sign: string, precedes: boolean) => boolean,
): SignAndRest {
  const token = text.replace(INVISIBLE, "");
  for (const place of places) {
    const [, before = "", sign, after] = place.exec(token) ?? [];
    if (sign !== undefined && isSign(sign, !/\d/.test(before))) return [sign, before + after];
  }
  return ["", token];
}

export function cutPercent(text: string): SignAndRest {
  return cut(text, PERCENT_PLACES, () => true);
}

export function cutCurrency(text: string, rules: Rules): SignAndRest {
  return cut(visible(text), currencyPlaces(), (sign, precedes) => isCurrency(sign, precedes, text, rules));
}
