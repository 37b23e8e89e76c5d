// The column that `fileColumn` adds. Its cells are spans like any others, which all point at the file's path.

import { SAW_DAMAGED_LINE, TEXT_MARGIN } from "../base/abi.js";
import { errorOf, option, say } from "../base/advice.js";
import { isRecord } from "../base/checks.js";
import { quote } from "../base/errors.js";
import { encodeUtf8 } from "../base/utf8.js";
import type { ColumnPlan } from "../decode/field.js";
import { ABSENT, Field } from "../decode/field.js";
import type { Scanner, Window } from "../decode/scanner.js";
import type { Kernel, Spans } from "../kernel/kernel.js";
import type { TableSettings } from "./options.js";
import type { Plan } from "./plan.js";
import { planOf } from "./plan.js";

/** Below the sources of a prefix's columns. */
const FILE_SOURCE = -100;

function clash(name: string): RangeError {
  const choice = say`choose another name in ${option("fileColumn")}`;
  return errorOf(RangeError, say`the input has a column ${quote(name)} of its own: ${choice}`);
}

/** The options by which a format plans its own columns. `columns` and `types` may name the added one too. */
export function withoutFileColumn(options: TableSettings): TableSettings {
  const { fileColumn, columns, types } = options;
  if (fileColumn === undefined) return options;
  const ownTypes = isRecord(types)
    ? Object.fromEntries(Object.entries(types).filter(([name]) => name !== fileColumn))
    : types;
  return { ...options, columns: columns?.filter((column) => column !== fileColumn), types: ownTypes };
}

export function withFileColumn(plan: Plan, name: string, path: string): Plan {
  const column: ColumnPlan = { name, source: FILE_SOURCE, type: "category", options: {} };
  const { columns, keys } = plan;
  const at = columns.findIndex((each) => each.name === name);
  if (at >= 0 && columns[at].source !== ABSENT) throw clash(name);
  const file = { column: name, path };
  if (keys !== undefined) return { ...plan, file, keys: { ...keys, declared: [...keys.declared, column] } };
  // Once an earlier file has added it, it keeps its place among the columns so far.
  return { ...plan, file, columns: at < 0 ? [...columns, column] : columns.with(at, column) };
}

const isOwn = ({ source }: { readonly source: number }): boolean => source !== FILE_SOURCE;

function copyFaults(kernel: Kernel, from: Spans, to: Spans, rows: number): void {
  const { words } = kernel;
  for (let row = 0; row < rows; row++) {
    if (kernel.lengthOf(from, row) >= 0) continue;
    words[(to.befores >> 2) + row] = words[(from.befores >> 2) + row];
    words[(to.ends >> 2) + row] = words[(from.ends >> 2) + row];
  }
}

/** `ownScanner` makes the scanner of the format, which knows nothing of the added column. */
export function scannerWithFileColumn(
  plan: Plan,
  fields: Field[],
  ownScanner: (plan: Plan, fields: Field[]) => Scanner,
): Scanner {
  const { file } = plan;
  if (file === undefined) return ownScanner(plan, fields);
  const ownFields = fields.filter(isOwn);
  const own = ownScanner({ ...plan, columns: plan.columns.filter(isOwn) }, ownFields);
  const path = encodeUtf8(file.path.toWellFormed());
  let spans: Spans | undefined;
  let spanCount = 0;

  function spansOfPath(kernel: Kernel, window: Window): Spans {
    const { rows } = window;
    if (spans === undefined || rows > spanCount) {
      spanCount = 2 * rows;
      // Converters read whole vectors of text, and may write a few spans past the last.
      const arrayBytes = 4 * spanCount + TEXT_MARGIN;
      const befores = kernel.allocate(2 * arrayBytes + path.length + TEXT_MARGIN);
      spans = { befores, ends: befores + arrayBytes };
      kernel.bytes.set(path, befores + 2 * arrayBytes);
    }
    const start = 2 * spans.ends - spans.befores;
    kernel.words.fill(start - 1, spans.befores >> 2, (spans.befores >> 2) + rows);
    kernel.words.fill(start + path.length, spans.ends >> 2, (spans.ends >> 2) + rows);
    // In a log that has no key yet, a damaged line has no other cell to fail in.
    if (ownFields.length === 0 && window.saw & SAW_DAMAGED_LINE)
      copyFaults(kernel, own.spans(kernel, window, 0), spans, rows);
    return spans;
  }

  return {
    lineField: own.lineField,
    scan(kernel, ...rest) {
      const known = ownFields.length;
      const window = own.scan(kernel, ...rest);
      const found = ownFields.slice(known);
      if (found.some(({ name }) => name === file.column)) throw clash(file.column);
      fields.push(...found);
      if (plan.keys !== undefined && window?.rows && fields.length === ownFields.length)
        fields.push(new Field(planOf(plan, file.column)));
      return window;
    },
    spans: (kernel, window, source) =>
      source === FILE_SOURCE ? spansOfPath(kernel, window) : own.spans(kernel, window, source),
    rowBounds: own.rowBounds?.bind(own),
    describeFault: own.describeFault?.bind(own),
    respellNumbers(kernel, cells, ...rest) {
      if (cells.befores !== spans?.befores) own.respellNumbers?.(kernel, cells, ...rest);
    },
  };
}
