// Number conventions: the decimal mark, and how digits are grouped.
import { errorOf, option, say } from "../../base/advice.js";
import { quote } from "../../base/errors.js";
import type { GrammarOptions } from "./token-options.js";

export interface Convention {
  readonly decimal: string;
  /** The accepted spellings of the group mark; empty when digits are not grouped. */
  readonly groups: readonly string[];
  /** Digits in every group but the last, which has three. */
  readonly groupSize: number;
  /** A second convention, in a locale that has one of its own for money or percentages. */
  readonly other?: Convention;
}

const PLAIN: Convention = { decimal: ".", groups: [], groupSize: 3 };

/**
 * Group marks that stand for each other: people type the first of a list where a locale prescribes one of the others.
 */
const LOOK_ALIKES = [
  [" ", "\u00a0", "\u202f"],
  ["'", "’"],
];

function spellingsOf(group: string): readonly string[] {
  return group === "" ? [] : (LOOK_ALIKES.find((marks) => marks.includes(group)) ?? [group]);
}

const byLocale = new Map<string, Convention>();

function isSupported(locale: string): boolean {
  try {
    return Intl.NumberFormat.supportedLocalesOf(locale).length > 0;
  } catch {
    return false;
  }
}

/** Number formats whose marks can differ from those of the locale's plain numbers. */
const STYLES = {
  plain: {},
  percent: { style: "percent" },
  money: { style: "currency", currency: "USD" },
  accounts: { style: "currency", currency: "EUR", currencySign: "accounting" },
} as const;

function ofLocale(locale: string, style: keyof typeof STYLES): Convention {
  const known = byLocale.get(style + locale);
  if (known !== undefined) return known;
  if (!isSupported(locale))
    throw errorOf(RangeError, say`${option("locale")} ${quote(locale)} is not one that Intl knows`);
  const format = new Intl.NumberFormat(locale, { ...STYLES[style], minimumFractionDigits: 1 });
  const parts = format.formatToParts(1234567890.5);
  const part = (type: string): string | undefined => parts.find((each) => each.type === type)?.value;
  const middleGroup = parts.filter((each) => each.type === "integer").at(-2)?.value ?? "";
  const convention = {
    decimal: part("decimal") ?? ".",
    groups: spellingsOf(part("group") ?? ""),
    groupSize: [...middleGroup].length === 2 ? 2 : 3,
  };
  byLocale.set(style + locale, convention);
  return convention;
}

/** Whether two conventions read some token as different numbers. */
export function clash(a: Convention, b: Convention): boolean {
  return a.groups.includes(b.decimal) || b.groups.includes(a.decimal);
}

/** Austria writes 1 200,50 but € 1.200,50. Both are read, and the likelier comes first. */
function withStyledMarks(plain: Convention, locale: string, percent: boolean | undefined): Convention {
  for (const style of percent ? (["percent"] as const) : (["money", "accounts"] as const)) {
    const styled = ofLocale(locale, style);
    if (JSON.stringify(styled) === JSON.stringify(plain)) continue;
    const isRare = style === "accounts" || styled.decimal === "$";
    return isRare || clash(plain, styled) ? { ...plain, other: styled } : { ...styled, other: plain };
  }
  return plain;
}

export function conventionOf(options: GrammarOptions): Convention {
  const { locale, decimal, group, percent } = options;
  const base = locale === undefined ? PLAIN : ofLocale(locale, "plain");
  if (locale !== undefined && (decimal ?? group) === undefined && (percent || options.syntax === "accounting")) {
    return withStyledMarks(base, locale, percent);
  }
  const mark = decimal ?? (group === base.decimal ? (group === "." ? "," : ".") : base.decimal);
  if (mark === group)
    throw errorOf(
      RangeError,
      say`${option("decimal")} and ${option("group")} must differ, but both are ${quote(mark)}`,
    );

  let groups = (group === undefined ? base.groups : spellingsOf(group)).filter((each) => each !== mark);
  if (options.syntax === "accounting" && group === undefined && locale === undefined) {
    groups = [mark === "," ? "." : ","];
  }
  return { decimal: mark, groups, groupSize: base.groupSize };
}

export function statesConvention({ locale, decimal, group }: GrammarOptions): boolean {
  return locale !== undefined || decimal !== undefined || group !== undefined;
}
