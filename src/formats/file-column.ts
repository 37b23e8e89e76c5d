// The column that `fileColumn` adds. Its cells are spans like any others, which all point at the file's path.

import { errorOf, option, say } from "../base/advice.js";
import { isRecord } from "../base/checks.js";
import { quote } from "../base/errors.js";
import { encodeUtf8 } from "../base/utf8.js";
import type { ColumnPlan } from "../decode/field.js";
import { ABSENT, Field } from "../decode/field.js";
import type { Scanner } from "../decode/scanner.js";
import type { WindowLoop } from "../decode/window-loop.js";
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
  const { column } = file;
  let copied = ownFields.length;
  /** In the workspace of the current loop: the region for the spans, the path, and a word that says there is no key. */
  let block = { loop: undefined as WindowLoop | undefined, region: 0, text: 0, lacksKeys: 0 };

  function copyNewFields(): void {
    const found = ownFields.slice(copied);
    if (found.some(({ name }) => name === column)) throw clash(column);
    fields.push(...found);
    copied = ownFields.length;
  }

  function addFields(loop: WindowLoop): undefined {
    copyNewFields();
    loop.kernel.words[block.lacksKeys >> 2] = Number(ownFields.length === 0);
    if (plan.keys !== undefined && loop.view().window.rows > 0 && fields.length === ownFields.length)
      fields.push(new Field(planOf(plan, column)));
  }

  return {
    lineField: own.lineField,
    planScan(loop) {
      const { workspace } = loop.kernel;
      own.planScan(loop);
      if (block.loop !== loop)
        block = { loop, region: workspace.region(), text: workspace.put(path), lacksKeys: workspace.take(4) };
      loop.announceFields();
      loop.addOnNewFields(() => addFields(loop));
    },
    endLoop() {
      own.endLoop?.();
      copyNewFields();
    },
    spansCall: (kernel, source) =>
      source === FILE_SOURCE
        ? [kernel.call.useRepeatedText, block.region, block.text, path.length, block.lacksKeys]
        : own.spansCall(kernel, source),
    rowBounds: own.rowBounds?.bind(own),
    describeFault: own.describeFault?.bind(own),
    respellCall: (kernel, source, ...rest) =>
      source === FILE_SOURCE ? undefined : own.respellCall?.(kernel, source, ...rest),
  };
}
