// Number conventions: the decimal mark, and how digits are grouped.
import { quote } from "../errors.js";
import type { GrammarOptions } from "./token-options.js";

export interface Convention {
  readonly decimal: string;
  /** The accepted spellings of the group mark; empty when digits are not grouped. */
  readonly groups: readonly string[];
  /** Digits in every group but the last, which has three. */
  readonly groupSize: number;
}

const PLAIN: Convention = { decimal: ".", groups: [], groupSize: 3 };

/** People type the first of each where a locale prescribes one of the others. */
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

function ofLocale(locale: string): Convention {
  const known = byLocale.get(locale);
  if (known !== undefined) return known;
  if (!isSupported(locale)) throw new RangeError(`locale ${quote(locale)} is not one that Intl knows`);
  const parts = new Intl.NumberFormat(locale).formatToParts(1234567890.5);
  const part = (type: string): string | undefined => parts.find((each) => each.type === type)?.value;
  const middleGroup = parts.filter((each) => each.type === "integer").at(-2)?.value ?? "";
  const convention = {
    decimal: part("decimal") ?? ".",
    groups: spellingsOf(part("group") ?? ""),
    groupSize: [...middleGroup].length === 2 ? 2 : 3,
  };
  byLocale.set(locale, convention);
  return convention;
}

export function conventionOf(options: GrammarOptions): Convention {
  const { locale, decimal, group } = options;
  const base = locale === undefined ? PLAIN : ofLocale(locale);
  const mark = decimal ?? (group === base.decimal ? (group === "." ? "," : ".") : base.decimal);
  if (mark === group) throw new RangeError(`decimal and group must differ, but both are ${quote(mark)}`);

  let groups = (group === undefined ? base.groups : spellingsOf(group)).filter((each) => each !== mark);
  if (options.syntax === "accounting" && group === undefined && locale === undefined) {
    groups = [mark === "," ? "." : ","];
  }
  return { decimal: mark, groups, groupSize: base.groupSize };
}
