// Holds results against those of a release, and against the lists of corrections and of open losses.
import { toJson } from "./outcome.js";
import { lossOfRightRows, lossOfUnflaggedRows } from "./rows.js";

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

const ENTRY = /^\[(\d+(?: \d+)*)\] +([^:()]+?)(?: +\(loses ([^():]+)\))?: +\S/;

/** A `{ release, name, loss, file }` for each release that each line of a list names. */
export function readList(text, file) {
  const lines = text.split("\n").filter((line) => line.trim() !== "" && !line.startsWith("#"));
  return lines.flatMap((line) => {
    const [, releases, name, loss] = ENTRY.exec(line) ?? [];
    if (name === undefined) {
      throw new Error(`a line of ${file} is "[1 2] name of the case: What was wrong.", not "${line}"`);
    }
    return releases.split(" ").map((release) => ({ release: Number(release), name, loss, file }));
  });
}

/** A result must differ exactly when a line lists it. */
function changeFault({ mayGrow }, released, now, [entry]) {
  const difference = firstDifference(released, now, mayGrow);
  if (difference === undefined) return entry && `is listed in ${entry.file}, but reads as in the release`;
  if (entry !== undefined) return undefined;
  return `differs at ${difference.path}: was ${brief(difference.released)}, is ${brief(difference.now)}`;
}

/** The rows that are lost must be exactly those that a line lists. A line that lists none excuses none. */
function lossFault(loss, entries) {
  const stale = entries.find((entry) => entry.loss !== undefined && entry.loss !== loss);
  if (stale !== undefined) {
    const advice = loss === undefined ? "reads again; remove that" : `loses ${loss}`;
    return `is listed in ${stale.file} as losing ${stale.loss}, but ${advice}`;
  }
  const isUnlisted = loss !== undefined && !entries.some((entry) => entry.loss === loss);
  return isUnlisted ? `reads less: it loses ${loss}` : undefined;
}

/** What is wrong with a case's result, given that of one release and the lines that list the case for that release. */
export function faultsOf(one, released, now, { corrections, open }) {
  const entries = [...corrections, ...open];
  const loss = (one.hasTrueRows ? lossOfRightRows : lossOfUnflaggedRows)(released, now);
  // Where the true rows are known, reading more of them needs no line, so a line is only ever for a loss.
  const idle = (one.hasTrueRows ? entries : open).find((entry) => entry.loss === undefined);
  const faults = [
    idle && `is listed in ${idle.file} without what it loses`,
    one.hasTrueRows ? undefined : changeFault(one, released, now, entries),
    lossFault(loss, entries),
  ];
  return { faults: faults.filter(Boolean), loss, isListable: loss !== undefined || entries.length === 0 };
}

/** The report on a case, if it has a fault. `comparisons` has a `{ release, released, now, message, listed }` each. */
export function reportOn(one, comparisons) {
  const releasesByText = new Map();
  for (const { release, released, now, message, listed } of comparisons) {
    const { faults, loss, isListable } = faultsOf(one, released, now, listed);
    if (faults.length === 0) continue;
    const line = `${one.name}${loss === undefined ? "" : ` (loses ${loss})`}: What was wrong.`;
    const details = [
      `input     ${brief(readable(one.input))}`,
      `released  ${brief(released)}`,
      `now       ${brief(now)}`,
    ];
    if (message !== undefined) details.push(`message   ${brief(message)}`);
    if (isListable) details.push(`to list   [RELEASES] ${line}`);
    const text = [`[RELEASES] ${one.name}`, ...faults, ...details].join("\n  ");
    releasesByText.set(text, [...(releasesByText.get(text) ?? []), release]);
  }
  const reports = [...releasesByText].map(([text, releases]) => text.replaceAll("RELEASES", releases.join(" ")));
  return reports.join("\n") || undefined;
}
