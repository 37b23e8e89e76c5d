// Reads nginx's log_format strings, and knows what its common variables hold.

import { errorOf, option, say } from "../base/advice.js";
import { quote } from "../base/errors.js";
import {
  ADDRESS,
  buildPattern,
  LOCAL_TIME,
  listOf,
  PATH,
  type Pattern,
  REQUEST,
  STATUS,
  splitPattern,
  TEXT,
  USER,
  type Variable,
  WORD,
  withoutEscapes,
} from "./log-pattern.js";

const VARIABLES: readonly (readonly [RegExp, Variable])[] = [
  [/^time_local$/, LOCAL_TIME],
  [/^time_iso8601$/, { type: "timestamp" }],
  [/^status$/, STATUS],
  [/^(?:remote|server|realip_remote|proxy_protocol)_port$/, { type: "uint16" }],
  [/^(?:(?:body_)?bytes_sent|bytes_received|request_length|connection)$/, { type: "int64" }],
  [/^(?:connection_requests|pid)$/, { type: "int32" }],
  [/^(?:(?:request|connection|session)_time|msec|gzip_ratio)$/, { type: "float64" }],
  [/^upstream_(?:response|connect|header|queue)_time$/, listOf("float64")],
  [/^upstream_(?:response_length|bytes_sent|bytes_received)$/, listOf("int64")],
  [/^upstream_status$/, listOf("uint16")],
  [/^(?:upstream_addr|(?:http|proxy_add)_x_forwarded_for)$/, listOf("string")],
  [/^(?:remote|server|realip_remote|proxy_protocol)_addr$/, ADDRESS],
  [/^remote_user$/, USER],
  [/^request$/, REQUEST],
  [/^(?:(?:document_|request_)?uri|request_filename|args|query_string)$/, PATH],
  [/^(?:(?:http_)?host|hostname|scheme|pipe|request_(?:method|id)|ssl_(?:protocol|cipher))$/, WORD],
  [/^(?:server_(?:name|protocol)|upstream_cache_status)$/, WORD],
  [/^http_(?:referer|user_agent|cookie)$|^(?:remote|request|server|ssl|upstream_cache)_/, TEXT],
];

export function nginxVariable(name: string): Variable | undefined {
  return VARIABLES.find(([known]) => known.test(name))?.[1];
}

/** In nginx.conf: a comment, the end of a directive, or a word with or without quotes. */
const TOKEN = /#.*|(;)|(["'])((?:\\.|(?!\2)[^\\])*)\2|((?:\\.|[^\s;])+)/g;

function wordsOf(directive: string): string[] {
  const words: string[] = [];
  for (const [, end, , quoted, bare] of directive.matchAll(TOKEN)) {
    if (end) break;
    if (/^["']/.test(bare))
      throw errorOf(RangeError, say`${option("pattern")} has a quote that does not close, at ${quote(bare)}`);
    const word = quoted ?? bare;
    if (word !== undefined) words.push(withoutEscapes(word));
  }
  return words;
}

/** Accepts the plain string, the directive as it stands in nginx.conf, or its quoted parts. */
export function readNginxPattern(pattern: string): Pattern {
  const isDirective = /^(?:\s*#.*\n)*\s*log_format\s/.test(pattern);
  const isParts = /^\s*(?:'[^']*'\s*(?:#.*\n\s*)*)+;?\s*$/.test(pattern) && /\n\s*'|;\s*$/.test(pattern);
  const words =
    isDirective || isParts ? wordsOf(pattern).slice(isDirective ? 2 : 0) : [pattern.replaceAll("\\t", "\t")];
  const escaping = isDirective && words[0]?.startsWith("escape=") ? words.shift() : "";
  const [literals, names] = splitPattern(words.join(""));
  if (names.length === 0)
    throw errorOf(RangeError, say`${option("pattern")} ${quote(pattern)} has no variable, such as $status`);
  const fields = names.map((name) => ({ name, ...(nginxVariable(name) ?? { type: "auto" as const }) }));
  return buildPattern(literals, fields, fields.length, escaping === "escape=none");
}
