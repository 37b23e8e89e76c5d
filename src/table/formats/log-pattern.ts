// Reads nginx's log_format strings, and knows what its common variables hold.
import { quote } from "../../errors.js";
import * as abi from "../../kernel/abi.js";
import type { TypeName } from "../../types.js";
import { uniqueNames } from "../columns.js";

/** A variable and the literal text after it. */
export interface Step {
  readonly flags: number;
  readonly spaces: number;
  readonly literal: string;
  /** How many of the pattern's columns it fills. */
  readonly columnCount: number;
}

export interface Pattern {
  readonly steps: readonly Step[];
  readonly names: readonly string[];
  readonly types: readonly TypeName[];
}

interface Variable {
  readonly type: TypeName;
  readonly flags?: number;
  readonly spaces?: number;
}

const NUMBER_LIST = abi.STEP_IS_NUMBER | abi.STEP_IS_LIST;
const VARIABLES: readonly (readonly [RegExp, Variable])[] = [
  [/^time_local$/, { type: "timestamp", flags: abi.STEP_IS_TIME, spaces: 1 }],
  [/^time_iso8601$/, { type: "timestamp", flags: abi.STEP_IS_TIME }],
  [/^(?:status|(?:remote|server|realip_remote|proxy_protocol)_port)$/, { type: "uint16", flags: abi.STEP_IS_NUMBER }],
  [/^(?:(?:body_)?bytes_sent|bytes_received|request_length|connection)$/, { type: "int64", flags: abi.STEP_IS_NUMBER }],
  [/^(?:connection_requests|pid)$/, { type: "int32", flags: abi.STEP_IS_NUMBER }],
  [/^(?:(?:request|connection|session)_time|msec|gzip_ratio)$/, { type: "float64", flags: abi.STEP_IS_NUMBER }],
  [/^upstream_(?:response|connect|header|queue)_time$/, { type: "float64", flags: NUMBER_LIST }],
  [/^upstream_(?:response_length|bytes_sent|bytes_received)$/, { type: "int64", flags: NUMBER_LIST }],
  [/^upstream_status$/, { type: "uint16", flags: NUMBER_LIST }],
  [/^(?:upstream_addr|(?:http|proxy_add)_x_forwarded_for)$/, { type: "string", flags: abi.STEP_IS_LIST }],
  [/^request$/, { type: "string", spaces: 2 }],
  [/^http_(?:referer|user_agent|host|cookie)$|^(?:remote|request|server|ssl|upstream_cache)_/, { type: "string" }],
  [/^(?:host|hostname|uri|args|query_string|scheme|pipe)$/, { type: "string" }],
];

/** Accepts the directive as it stands in nginx.conf, in quoted parts, as well as the plain string. */
function withoutDirective(pattern: string): string {
  const parts = /^\s*(?:log_format\s+\S+\s+(?:escape=\w+\s+)?)?((?:'[^']*'\s*)+);?\s*$/.exec(pattern)?.[1];
  const isDirective = parts !== undefined && /^\s*log_format|'\s*\n\s*'|;\s*$/.test(pattern);
  return isDirective ? [...parts.matchAll(/'([^']*)'/g)].map(([, part]) => part).join("") : pattern;
}

export function readPattern(pattern: string): Pattern {
  const [start, ...pieces] = withoutDirective(pattern)
    .replaceAll("\\t", "\t")
    .split(/\$(\w+|\{\w+\})/);
  if (pieces.length === 0) throw new RangeError(`pattern ${quote(pattern)} has no variable, such as $status`);
  if (pieces.length > 2 * abi.MAX_KEYS) throw new RangeError(`pattern has more than ${abi.MAX_KEYS} variables`);
  if (/[\r\n]/.test(start + pieces.join(""))) throw new RangeError("pattern must describe one line");
  const steps: Step[] = start === "" ? [] : [{ flags: abi.STEP_IS_START, spaces: 0, literal: start, columnCount: 0 }];
  const names: string[] = [];
  const types: TypeName[] = [];
  for (let at = 0; at < pieces.length; at += 2) {
    const name = pieces[at].replace(/[{}]/g, "");
    const literal = pieces[at + 1];
    if (literal === "" && at + 2 < pieces.length) {
      const next = `$${pieces[at + 2]}`;
      throw new RangeError(`pattern has nothing between $${name} and ${next}; name them as one variable`);
    }
    const { type, flags = 0, spaces = 0 } = VARIABLES.find(([known]) => known.test(name))?.[1] ?? { type: "auto" };
    steps.push({ flags, spaces, literal, columnCount: 1 });
    names.push(name);
    types.push(type);
  }
  return { steps, names: uniqueNames(names), types };
}

const step = (literal: string, flags = 0, columnCount = 1): Step => ({ flags, spaces: 0, literal, columnCount });
const COMBINED_TYPES: Readonly<Record<string, TypeName>> = { time: "timestamp", status: "uint16", bytes: "int64" };
const COMBINED_NAMES = "ip ident user time method path protocol status bytes referer agent".split(" ");

export const COMBINED: Pattern = {
  steps: [
    step(" "),
    step(" "),
    step(" ["),
    step('] "', abi.STEP_IS_TIME),
    step('" ', abi.STEP_IS_REQUEST, 3),
    step(" ", abi.STEP_IS_NUMBER),
    step(' "', abi.STEP_IS_NUMBER | abi.STEP_MAY_END),
    step('" "'),
    step('"'),
  ],
  names: COMBINED_NAMES,
  types: COMBINED_NAMES.map((name) => COMBINED_TYPES[name] ?? "string"),
};
