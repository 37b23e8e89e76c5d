// Reads Apache's LogFormat strings.

import { SEGMENT_MAY_END } from "../base/abi.js";
import { errorOf, option, say } from "../base/advice.js";
import { quote } from "../base/errors.js";
import type { Unit } from "../values/types/times.js";
import {
  ADDRESS,
  buildPattern,
  IDENT,
  LOCAL_TIME,
  listOf,
  PATH,
  type Pattern,
  type PatternField,
  REQUEST,
  STATUS,
  TEXT,
  USER,
  type Variable,
  WORD,
  withoutEscapes,
} from "./log-pattern.js";

const SIZE: Variable = { type: "int64" };
const SHORT: Variable = { type: "uint16" };
const AUTO: Variable = { type: "auto" };
const counting = (type: "duration" | "timestamp", epoch: string): Variable => ({
  type,
  options: { epoch: epoch as Unit },
});

/** Each directive's column, by its letter, or by its argument in lower case and its letter: "ms T" is %{ms}T. */
const DIRECTIVES: Readonly<Record<string, readonly [name: string, Variable]>> = {
  a: ["ip", ADDRESS],
  h: ["ip", ADDRESS],
  A: ["local_ip", ADDRESS],
  l: ["ident", IDENT],
  u: ["user", USER],
  t: ["time", LOCAL_TIME],
  "sec t": ["time", counting("timestamp", "s")],
  "msec t": ["time", counting("timestamp", "ms")],
  "usec t": ["time", counting("timestamp", "us")],
  "msec_frac t": ["msec_frac", SIZE],
  "usec_frac t": ["usec_frac", SIZE],
  r: ["request", { ...REQUEST, request: "parts" }],
  m: ["method", WORD],
  U: ["path", PATH],
  q: ["query", WORD],
  H: ["protocol", WORD],
  s: ["status", STATUS],
  b: ["bytes", SIZE],
  B: ["bytes", SIZE],
  O: ["bytes", SIZE],
  I: ["bytes_received", SIZE],
  S: ["bytes_transferred", SIZE],
  v: ["vhost", WORD],
  V: ["vhost", WORD],
  p: ["port", SHORT],
  "remote p": ["remote_port", SHORT],
  D: ["duration", counting("duration", "us")],
  T: ["duration", counting("duration", "s")],
  "ms T": ["duration", counting("duration", "ms")],
  "us T": ["duration", counting("duration", "us")],
  "^FB": ["first_byte", counting("duration", "us")],
  f: ["filename", PATH],
  k: ["keepalives", SIZE],
  L: ["log_id", WORD],
  P: ["pid", SIZE],
  "tid P": ["tid", WORD],
  "hextid P": ["tid", WORD],
  R: ["handler", WORD],
  X: ["connection_status", WORD],
  "referer i": ["referer", TEXT],
  "user-agent i": ["agent", TEXT],
  "host i": ["host", WORD],
  "x-forwarded-for i": ["x-forwarded-for", listOf("string")],
};

/** The strftime formats that spell a whole time. */
const WHOLE_TIME = /^(?:(?:%F|%Y-%m-%d)[T ]|%d\/%b\/%Y:)(?:%T|%H:%M:%S)(?: ?%z|Z)?$/;

function fieldOf(written: string, argument: string, letter: string): PatternField {
  const lower = argument.toLowerCase();
  const known = DIRECTIVES[`${lower} ${letter}`];
  if (!known && argument && letter === "t") {
    return {
      name: "time",
      type: WHOLE_TIME.test(argument) ? "timestamp" : "string",
      spaces: argument.split(" ").length - 1,
    };
  }
  // Headers and trailers; then cookies, notes and variables, whose case matters.
  const named = /^(?:[io]|\^t[io])$/.test(letter) ? lower : /[Cenx]/.test(letter) && argument;
  const [name, variable] = known ?? DIRECTIVES[letter] ?? [named, AUTO];
  if (!name)
    throw errorOf(RangeError, say`${option("pattern")} has ${quote(written)}, which is not a LogFormat directive`);
  return { name, ...variable };
}

const DIRECTIVE =
  /^(?:\s*#.*\n)*\s*(?:LogFormat|(?:Custom|Global)Log\s+(?:"[^"]*"|\S+))\s+(["']?)((?:\\.|.)+?)\1(?:\s|$)/i;
/** The string with the quotes that it has in the configuration: "%h \"%r\"". */
const QUOTED = /^\s*(")(?=.*\\")((?:\\.|[^\\"])*)"(?:\s+\w+)?\s*$/;

/**
 * Accepts the plain string, or the directive as it stands in the configuration. A line may end after `shortCount`
 * fields.
 */
export function readApachePattern(pattern: string, shortCount = 0): Pattern {
  const joined = pattern.replace(/\\\r?\n/g, "");
  const quoted = (DIRECTIVE.exec(joined) ?? QUOTED.exec(joined))?.[2];
  // The query brings its own "?", so %U%q is the path of a request line.
  const format = withoutEscapes(quoted ?? joined).replaceAll("%U%q", "%U");
  const literals = [""];
  const fields: PatternField[] = [];
  const tokens = /%%|%[<>!\d,]*(?:\{(?:begin:|end:)?([^}]*)\})?[<>!\d,]*(\^..|.?)|[^%]+/g;
  for (const [written, argument = "", letter] of format.matchAll(tokens)) {
    if (letter === undefined) literals[fields.length] += written === "%%" ? "%" : written;
    else {
      const field = fieldOf(written, argument, letter);
      const isBracketed = letter === "t" && !argument;
      if (isBracketed) literals[fields.length] += "[";
      literals.push(isBracketed ? "]" : "");
      fields.push(letter === "O" && /%[bB](?![^{]*\})/.test(format) ? { ...field, name: "bytes_sent" } : field);
    }
  }
  if (fields.length === 0)
    throw errorOf(RangeError, say`${option("pattern")} ${quote(pattern)} has no directive, such as %h`);
  return buildPattern(
    literals,
    fields.map((field, at) => (at + 1 === shortCount ? { ...field, flags: SEGMENT_MAY_END } : field)),
  );
}
