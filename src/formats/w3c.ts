// The W3C extended log format, in which a #Fields: line names the fields of the lines after it.

import { MAX_KEYS } from "../base/abi.js";
import { decodeUtf8 } from "../base/utf8.js";
import { AS_LIST, Field } from "../decode/field.js";
import type { Input, Loaded, Position, Window } from "../decode/scanner.js";
import { afterLine } from "../input/lines.js";
import type { Kernel } from "../kernel/kernel.js";
import { LOGS_PIECE } from "../kernel/logs-piece.js";
import type { TypeName } from "../values/types.js";
import { planColumn, uniqueNames } from "./columns.js";
import type { FormatDescriptor } from "./descriptor.js";
import { planKeys } from "./keyed-log.js";
import { LogScanner } from "./log.js";
import type { TableSettings } from "./options.js";
import { type Plan, planOf } from "./plan.js";

const FIELD_TYPES: readonly (readonly [RegExp, TypeName])[] = [
  [/^(?:date|time)$/, "timestamp"],
  [/^(?:sc-(?:sub)?status|[cs]-port)$/, "uint16"],
  [/(?:^|-)bytes$|^sc-(?:win32-status|content-len|range-(?:start|end))$/, "int64"],
  [/^time-t(?:aken|o-first-byte)$/, "float64"],
  [/^(?:[cs]{1,2}|x-edge|x-host|x-forwarded|ssl|fle)[-(]/, "string"],
];
/** How far the first directive is looked for. */
const DIRECTIVE_BYTES = 65536;
const namesIn = (directive = ""): string[] => uniqueNames(directive.match(/\S+/g) ?? []);

function planColumns(options: TableSettings, names: readonly string[]): Pick<Plan, "columns" | "keys"> {
  // A time of day is no instant.
  const types =
    names.includes("time") && !names.includes("date") ? [[/^time$/, "string"] as const, ...FIELD_TYPES] : FIELD_TYPES;
  const { columns, keys } = planKeys(options, (name) => types.find(([known]) => known.test(name))?.[1] ?? "auto");
  const shared = typeof options.types === "object" ? { ...options, types: undefined } : options;
  const usual = types.map(([known, type]) => [known, planColumn(shared, "", 0, -1, { type })] as const);
  return { columns, keys: keys && { ...keys, usual } };
}

/** Ends a window at each `#Fields:` line that changes the fields, so that all rows of a window have the same ones. */
class W3cScanner extends LogScanner {
  private names: string[] = [];
  private directive: string | undefined;
  private address = 0;
  readonly lineField: Field | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly fields: Field[],
  ) {
    super({ ...plan.dialect, comment: "#" });
    this.lineField = plan.keys && new Field({ ...plan.keys.other, ...AS_LIST, type: "string" });
  }

  private addFields(names: readonly string[]): void {
    const { plan, fields } = this;
    for (const name of plan.keys === undefined ? [] : names) {
      if (fields.length < MAX_KEYS && !fields.some((field) => field.name === name))
        fields.push(new Field({ ...planOf(plan, name), source: fields.length }));
    }
  }

  override scan(kernel: Kernel, input: Input, at: number, position: Position, mostRows: number): Window | undefined {
    if (position.fields !== this.directive) this.names = namesIn(position.fields);
    this.directive = position.fields;
    this.addFields(this.names);
    const window = super.scan(kernel, input, at, position, mostRows);
    if (window === undefined || window.rows === window.lines) return window;
    // Directives are among the lines that lie between the rows.
    const head = { bytes: input.bytes.subarray(at, at + window.consumed), final: true };
    for (let row = 0, from = 0; row <= window.rows; row++) {
      const [start, next] = row < window.rows ? this.rowBounds(kernel, row) : [window.consumed, 0];
      for (let end = 0; from < Math.min(start, window.consumed); from = end) {
        end = afterLine(head, from);
        const fields = end > start ? undefined : /#Fields:(.*)/i.exec(decodeUtf8(head.bytes, from, end))?.[1].trim();
        if (fields === undefined || fields === this.directive) continue;
        this.addFields(namesIn(fields));
        const upTo = { ...input, bytes: input.bytes.subarray(0, at + end), final: true };
        return { ...(super.scan(kernel, upTo, at, position, mostRows) as Window), fields };
      }
      from = next;
    }
    return window;
  }

  protected cut(kernel: Kernel, { end, mostRows }: Loaded): number {
    const { fields } = this;
    const names = this.names.length > MAX_KEYS ? [] : this.names;
    this.address ||= kernel.allocate(MAX_KEYS * 4);
    const columns = names.map((name) => fields.find((field) => field.name === name)?.source ?? -1);
    kernel.words.set(columns, this.address >> 2);
    const isInstant = fields.some(({ name, plan }) => name === "time" && plan.type === "timestamp");
    const [date, time] = ["date", "time"].map((name) => (isInstant ? names.indexOf(name) : -1));
    this.begin(kernel, fields.length || 1, mostRows);
    return kernel.piece(LOGS_PIECE).scanW3c(kernel.text, end, this.address, names.length, date, time);
  }

  describeFault(): string {
    return "the line is cut off or does not have the fields of a #Fields: line before it";
  }
}

export const W3C: FormatDescriptor = {
  isKeyed: true,
  planColumns,
  scanner: (plan, fields) => new W3cScanner(plan, fields),
  header({ bytes, final }) {
    const text = decodeUtf8(bytes, 0, Math.min(bytes.length, DIRECTIVE_BYTES));
    const rest = text.replace(/^(?:#(?!Fields:).*[\r\n]|\s)*/i, "");
    const mayFollow = !final && bytes.length < DIRECTIVE_BYTES && /^(?:#.*)?$/.test(rest);
    return mayFollow ? undefined : namesIn(/^#Fields:(.*)/i.exec(rest)?.[1]);
  },
};
