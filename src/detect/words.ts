// What the text of a cell says about the part that it plays.

import { lazily } from "../base/advice.js";

const NAME_WORDS = `id name date time timestamp datetime year month day week period type kind class code key value val amount amt price
  cost total sum count qty quantity number num no score rank rate status state country region city town area place
  location address zip street title description desc text note notes comment comments label category group item product
  sku user email phone url age sex gender first last index row lat lon lng latitude longitude temp temperature weight
  height size length width unit sample gene team player company source target version color colour language word file
  path x y z datum jahr land ort stadt wert preis betrag menge nummer nom ville pays prix nombre fecha valor`;
const nameWords = lazily(() => new Set(NAME_WORDS.split(/\s+/)));

/** Whether a cell is, or ends in, a word that people name columns with: "city", "order_id", "Unit Price". */
export function isUsualName(cell: string): boolean {
  if (cell.length > 40) return false;
  const words = cell
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .trim()
    .split(/[ _.]+/);
  return words.length <= 3 && nameWords().has(words[words.length - 1]);
}

const UNIT =
  "(?:[kMGTcdmnpuµμh]?(?:m|g|s|l|L|A|V|W|Wh|J|N|Pa|Hz|K|B|mol|bar|eV|T|F|S|t)|(?:deg|°) ?[CFKNE]?|C|°|%|‰|h|hrs?|min|sec|d|days?|yrs?|" +
  "years?|hours?|seconds?|minutes?|met(?:er|re)s?|degrees?(?:[ _][A-Za-z]+)?|percent|rad|rpm|pp[mbt]|psi|atm|dBm?|mph|kph|kts?|ft|in|mi|lbs?|oz|ha|" +
  "pcs|counts?|[$€£¥]|USD|EUR|GBP|CHF|JPY|UTC|[Ii]nt(?:eger)?|[Ff]loat|[Dd]ouble|[Ss]tring|[Tt]ext|[Nn]umber|(?:yy)?yy-mm-dd|hh:mm(?::ss)?)(?:\\^?-?[1-3]|[²³])?";
const unitPattern = lazily(() => new RegExp(`^(?:[[(].{0,20}[\\])]|(?:1/)?${UNIT}(?:[/*· .]${UNIT}){0,3})$`));

/** Whether a cell is a unit of measure: "kg", "m/s", "[mV]". */
export const isUnit = (cell: string): boolean => unitPattern().test(cell.trim());

/** Whether text is more like a spoilt or qualified number than like a name: "12x", "76 4.5", "<0.5". */
export function isNearNumber(cell: string): boolean {
  return /^\s*(?:[<>~≈≤≥]=? ?-?[\d.,]+|-?[\d.,]*\d[\d.,]*(?:[^\d\s]{1,2}| \d)[\d.,]*|["'#,;|]-?[\d.,]+|-?[\d.,]+["'].*|[-–—?.]+)\s*$/.test(
    cell,
  );
}

export function isYear(cell: string): boolean {
  return /^\s*(?:1[89]|2[01])\d\d\s*$/.test(cell);
}
