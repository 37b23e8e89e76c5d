// Holds results against those of the release and the list of corrections.
import { toJson } from "./outcome.js";

const isObject = (value) => typeof value === "object" && value !== null;

function brief(value) {
  const text = toJson(value) ?? "nothing";
  return text.length > 300 ? `${text.slice(0, 300)}…` : text;
}

/** Bytes are shown as text, a character for each. */
function readable(input) {
  if (input instanceof Uint8Array) return Buffer.from(input).toString("latin1");
  return input?.input === undefined ? input : { ...input, input: readable(input.input) };
}

/** The first place where two results differ, if any. With `mayGrow`, a key that only `now` has is no difference. */
function firstDifference(released, now, mayGrow, path = "result") {
  if (released === now) return undefined;
  const isList = Array.isArray(released);
  const isAlike = isObject(released) && isObject(now) && isList === Array.isArray(now);
  if (!isAlike || (isList && released.length !== now.length)) return { path, released, now };
  for (const key of Object.keys(mayGrow ? released : { ...released, ...now })) {
    const difference = firstDifference(released[key], now[key], mayGrow, `${path}.${key}`);
    if (difference !== undefined) return difference;
  }
  return undefined;
}

/** A map from the name of a case to its sentence. */
export function readCorrections(text) {
  const lines = text.split("\n").filter((line) => line.trim() !== "" && !line.startsWith("#"));
  return new Map(
    lines.map((line) => {
      const match = /^([^:]+): +(\S.*)/.exec(line);
      if (match === null) throw new Error(`a correction is "name of the case: what was wrong", not "${line}"`);
      return [match[1], match[2]];
    }),
  );
}

/** A report when a case differs without being listed, or the reverse. */
export function faultOf({ name, input, mayGrow }, fixture, { result, message }, isListed) {
  if (fixture === undefined) return `${name}\n  has no fixture; record one with scripts/compat-record.js`;
  const difference = firstDifference(fixture.result, result, mayGrow);
  if ((difference !== undefined) === isListed) return undefined;
  const lines = [
    name,
    isListed
      ? "is listed as corrected, but reads as in the release"
      : `differs at ${difference.path}: was ${brief(difference.released)}, is ${brief(difference.now)}`,
    `input     ${brief(readable(input))}`,
    `released  ${brief(fixture.result)}`,
    `now       ${brief(result)}`,
  ];
  if (message !== undefined) lines.push(`message   ${brief(message)}`);
  return lines.join("\n  ");
}
