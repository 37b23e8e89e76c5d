// The functions whose code is loaded on their first call, so that a program that only reads tables does not pay for it.
// Before they wait for that code, they take hold of all that the caller could change meanwhile.

import { isRecord } from "../base/checks.js";
import type { SchemaOf, Table } from "../column/table.js";
import type { Aggregated, AggregateSpec } from "../stats/spec.js";
import type { AggregateOptions } from "./aggregate-file.js";
import type { ConvertOptions, ConvertResult } from "./convert-file.js";
import { HeldInputs, type Paths } from "./inputs.js";

async function withInputs<T>(
  paths: Paths,
  signal: AbortSignal | undefined,
  work: (inputs: HeldInputs) => Promise<T>,
): Promise<T> {
  // A signal that is none is refused later, with the other options.
  const inputs = new HeldInputs(paths, typeof signal?.throwIfAborted === "function" ? signal : undefined);
  try {
    return await work(inputs);
  } finally {
    await inputs.close();
  }
}

/** Copies so many levels of lists and plain objects. Anything else stays as it is, for the checks to judge. */
function copyOf<T>(value: T, levels: number): T {
  if (levels > 0 && Array.isArray(value)) return value.map((item) => copyOf(item, levels - 1)) as T;
  if (levels === 0 || !isRecord(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, copyOf(item, levels - 1)])) as T;
}

/** `aggregate` over files of any size, plain or gzip, without keeping their rows. The result does not depend on `threads`. */
export async function aggregateFile<const Spec extends AggregateSpec, const O extends AggregateOptions>(
  paths: Paths,
  spec: Spec,
  options: O = {} as O,
): Promise<Table<Aggregated<SchemaOf<O>, Spec>>> {
  const [ownSpec, ownOptions] = [copyOf(spec, 3), copyOf(options, 1)];
  return withInputs(paths, options.signal, async (inputs) =>
    (await import("./aggregate-file.js")).aggregateToTable(inputs, ownSpec, ownOptions),
  );
}

/**
 * Writes one file or several as Arrow, JSON Lines, CSV or Parquet. The output appears only when it is complete, and is
 * gzipped if its name ends in `.gz`.
 */
export async function convertFile(
  paths: Paths,
  output: string | URL,
  options: ConvertOptions = {},
): Promise<ConvertResult> {
  const ownOptions = copyOf(options, 1);
  return withInputs(paths, options.signal, async (inputs) =>
    (await import("./convert-file.js")).convertToFile(inputs, output, ownOptions),
  );
}
