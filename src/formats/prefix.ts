// The columns of what a collector wrote before each line. The format's own plan and scanner know nothing of them.

import { PREFIX_PART_BYTES, RESULT_SAW, ROW_FIRSTS, ROW_WIDTHS, SAW_DAMAGED_LINE } from "../base/abi.js";
import { ABSENT, type ColumnPlan, Field } from "../decode/field.js";
import type { Scanner } from "../decode/scanner.js";
import type { WindowLoop } from "../decode/window-loop.js";
import type { Kernel, Spans } from "../kernel/kernel.js";
import { LOGS_PIECE } from "../kernel/logs-piece.js";
import { planColumn } from "./columns.js";
import type { FormatDescriptor } from "./descriptor.js";
import type { TableSettings } from "./options.js";
import type { Plan } from "./plan.js";

const PARTS = { cri: ["time", "stream"], syslog: ["time", "host", "program", "pid"], time: ["time"] };
const PART_TYPES = ["timestamp", "string", "string", "int32"] as const;

/** Whether a column is the format's own. Prefix columns have the sources -2, -3 and so on, below ABSENT. */
const isOfFormat = ({ source }: { source: number }): boolean => source >= ABSENT;

export function planWithPrefix(
  format: FormatDescriptor,
  options: TableSettings,
  names: readonly string[],
  mayLack: boolean,
): Pick<Plan, "columns" | "keys"> {
  const { prefix, columns, types } = options;
  if (!prefix) return format.planColumns(options, names, mayLack);
  const added = PARTS[prefix].map((part, at) =>
    planColumn(options, `prefix.${part}`, ABSENT - 1 - at, -1, { type: PART_TYPES[at] }),
  );
  const addedAs = (wanted: string | number): ColumnPlan | undefined => added.find(({ name }) => name === wanted);
  const isByName = typeof types === "object" && !Array.isArray(types);
  const own = format.planColumns(
    {
      ...options,
      columns: columns?.filter((wanted) => !addedAs(wanted)),
      types: isByName ? Object.fromEntries(Object.entries(types).filter(([name]) => !addedAs(name))) : types,
    } as TableSettings,
    names,
    mayLack,
  );
  const all = [...own.columns];
  for (const [at, wanted] of [...new Set(columns)].entries()) {
    const column = addedAs(wanted);
    if (column) all.splice(at, 0, column);
  }
  return { ...own, columns: columns ? all : [...all, ...added] };
}

function spansOf({ base }: Kernel, source: number): Spans {
  const part = base + (ABSENT - source) * PREFIX_PART_BYTES;
  return { befores: part + ROW_FIRSTS, ends: part + ROW_WIDTHS };
}

export function scannerWithPrefix(format: FormatDescriptor, plan: Plan, fields: Field[]): Scanner {
  const { prefix } = plan.dialect;
  if (!prefix) return format.scanner(plan, fields);
  const ownFields = fields.filter(isOfFormat);
  const own = format.scanner({ ...plan, columns: plan.columns.filter(isOfFormat) }, ownFields) as Required<Scanner>;
  let copied = ownFields.length;

  function copyNewFields(): void {
    while (copied < ownFields.length) fields.push(ownFields[copied++]);
  }

  /** Where keys are discovered, the prefix's columns are added only after the first keys. */
  function addFields(loop: WindowLoop): undefined {
    copyNewFields();
    // Added sooner, they would make a damaged line look like a sound row.
    const isTooEarly = ownFields.length === 0 && loop.kernel.result(RESULT_SAW) & SAW_DAMAGED_LINE;
    if (isTooEarly || loop.view().window.rows === 0) return loop.announceFieldsAgain();
    for (const column of plan.columns) {
      const last = fields.findLast(({ name }) => name === column.name);
      if (!last) fields.push(new Field(column));
      else if (isOfFormat(last))
        throw new RangeError(`the log has a key ${last.name} of its own: name the wanted columns`);
    }
  }

  return {
    lineField: own.lineField,
    planScan(loop) {
      own.planScan(loop);
      if (plan.keys !== undefined) {
        loop.announceFields();
        loop.addOnNewFields(() => addFields(loop));
      }
      loop.steps.add(loop.kernel.piece(LOGS_PIECE).endPrefixedLines, []);
    },
    endLoop: copyNewFields,
    spansCall(kernel, source) {
      if (source >= ABSENT) return own.spansCall(kernel, source);
      const { befores, ends } = spansOf(kernel, source);
      return [kernel.call.useSpans, befores, ends];
    },
    rowBounds: (kernel, row) => own.rowBounds(kernel, row),
    // A prefix is not JSON, though its time starts with a digit.
    respellCall: (kernel, source, ...rest) =>
      source < ABSENT ? undefined : own.respellCall?.(kernel, source, ...rest),
    describeFault: (kernel, fault, row) =>
      kernel.lengthOf(spansOf(kernel, ABSENT - 1), row) < 0
        ? `the line lacks the ${prefix} prefix, or is only a part of a line`
        : own.describeFault(kernel, fault, row),
  };
}
