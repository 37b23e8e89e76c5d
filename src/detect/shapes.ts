// What a cell looks like, before its number convention is known.
import { normalize } from "../values/grammar/spelling.js";
import { DEFAULT_RULES } from "../values/options/rules.js";
import { commonest } from "./guesses.js";

export type Shape = "empty" | "number" | "bool" | "date" | "text";

const DIGITS = /(?:\d{1,3}(?:[.,'’ \u00a0\u202f]\d{2,3})*[.,'’ \u00a0\u202f]\d{3}|\d+)/.source;
const NUMBER = new RegExp(
  `^[(+\\-−]?\\$?[ +\\-−]?(?:${DIGITS}(?:[.,]\\d+|\\.)?|\\.\\d+)(?:[eE][+-]?\\d+)?(?:\\s?[$%])?[)-]?$`,
);
const OCTET = "(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)";
const ADDRESS = new RegExp(`^${OCTET}(?:\\.${OCTET}){3}$`);
const DATE = /^(?:\d{1,4}[-/.:]\w{1,3}[-/.:]\d|\d\d?:\d\d$)[\d\-/.:+ TZ]*(?:[AP]M|UTC)?$/;
const LONGEST_NUMBER = 400;

function withPlainSigns(text: string): string {
  if (!/[\u0080-\uffff]/.test(text)) return text;
  return normalize(text, DEFAULT_RULES).replace(/\p{Sc}/gu, "$");
}

const dateOrText = (text: string): Shape => (text[0] <= "9" && DATE.test(text) ? "date" : "text");

const WORD_SHAPES = new Map<string, Shape>([
  ["true", "bool"],
  ["false", "bool"],
  ["nan", "number"],
  ["inf", "number"],
  ["infinity", "number"],
]);

/** The shape of trimmed text that has a letter other than the e of an exponent. */
function shapeWithLetters(text: string): Shape {
  const isSigned = text[0] === "+" || text[0] === "-";
  const shape = WORD_SHAPES.get(text.slice(Number(isSigned)).toLowerCase());
  if (shape === "number" || (shape === "bool" && !isSigned)) return shape;
  return dateOrText(text);
}

/** `NUMBER` is slow to compile, so the cells of a plain file are all settled without it. */
export function shapeOf(field: string): Shape {
  if (/^-?\d+(?:\.\d+)?$/.test(field)) return "number";
  const text = field.trim();
  if (text === "" || DEFAULT_RULES.markers.includes(text)) return "empty";
  if (text.length > LONGEST_NUMBER) return "text";
  if (/[a-df-zA-DF-Z]/.test(text)) return shapeWithLetters(text);
  if (/^\d{4}-\d\d-\d/.test(text)) return dateOrText(text);
  if (NUMBER.test(withPlainSigns(text)) && !ADDRESS.test(text)) return "number";
  return dateOrText(text);
}

export const isTyped = (shape: Shape | undefined): boolean =>
  shape !== undefined && shape !== "text" && shape !== "empty";

/** The shape of most of each column's values. */
export function columnShapes(records: readonly { readonly shapes: readonly Shape[] }[], width: number): Shape[] {
  const shapes: Shape[] = [];
  for (let column = 0; column < width; column++) {
    const others: Shape[] = [];
    let numbers = 0;
    for (const record of records) {
      const shape = record.shapes[column] ?? "empty";
      if (shape === "number") numbers++;
      else if (shape !== "empty") others.push(shape);
    }
    shapes.push(numbers > 0 && numbers >= others.length ? "number" : (commonest(others) ?? "empty"));
  }
  return shapes;
}
