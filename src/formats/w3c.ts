// The W3C extended log format, in which a #Fields: line names the fields of the lines after it.

import { MAX_KEYS } from "../base/abi.js";
import { decodeUtf8 } from "../base/utf8.js";
import { AS_LIST, Field } from "../decode/field.js";
import type { WindowLoop } from "../decode/window-loop.js";
import { afterLine } from "../input/lines.js";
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
  /** The `#Fields:` line after which the window has been cut, to be scanned again. */
  private nextDirective: { readonly fields: string; readonly end: number } | undefined;
  readonly lineField: Field | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly fields: Field[],
  ) {
    super({ ...plan.dialect, comment: "#" });
    this.lineField = plan.keys && new Field({ ...plan.keys.other, ...AS_LIST, type: "string" });
  }

  private addFields(loop: WindowLoop, names: readonly string[]): void {
    const { plan, fields } = this;
    for (const name of plan.keys === undefined ? [] : names) {
      if (fields.length >= MAX_KEYS || fields.some((field) => field.name === name)) continue;
      fields.push(new Field({ ...planOf(plan, name), source: fields.length }));
      loop.announceFields();
    }
  }

  protected planCut(loop: WindowLoop): void {
    const { fields } = this;
    const { kernel } = loop;
    const all = namesIn(loop.position.fields);
    this.addFields(loop, all);
    const names = all.length > MAX_KEYS ? [] : all;
    const columns = Int32Array.from(names, (name) => fields.find((field) => field.name === name)?.source ?? -1);
    const address = kernel.workspace.put(new Uint8Array(columns.buffer));
    const isInstant = fields.some(({ name, plan }) => name === "time" && plan.type === "timestamp");
    const [date, time] = ["date", "time"].map((name) => (isInstant ? names.indexOf(name) : -1));
    loop.steps.add(kernel.piece(LOGS_PIECE).cutW3c, [fields.length || 1, address, names.length, date, time]);
  }

  protected override planReview(loop: WindowLoop): void {
    const { nextDirective } = this;
    this.nextDirective = undefined;
    if (nextDirective === undefined) {
      loop.steps.add(loop.kernel.piece(LOGS_PIECE).reportOtherLines, [], () => this.cutAtDirective(loop));
      return;
    }
    // With more columns a window has room for fewer rows, and may now end before the directive.
    const { fields, end } = nextDirective;
    loop.steps.addHandler(() => loop.endsWithFields(loop.view().window.consumed === end ? fields : undefined));
  }

  /** Directives are among the lines that lie between the rows. */
  private cutAtDirective(loop: WindowLoop): number | undefined {
    const { kernel, window, position } = loop.view();
    const text = { bytes: kernel.view(kernel.text, window.consumed), final: true };
    for (let row = 0, from = 0; row <= window.rows; row++) {
      const [start, next] = row < window.rows ? this.rowBounds(kernel, row) : [window.consumed, 0];
      for (let end = 0; from < Math.min(start, window.consumed); from = end) {
        end = afterLine(text, from);
        const fields = end > start ? undefined : /#Fields:(.*)/i.exec(decodeUtf8(text.bytes, from, end))?.[1].trim();
        if (fields === undefined || fields === position.fields) continue;
        this.addFields(loop, namesIn(fields));
        this.nextDirective = { fields, end };
        return loop.cutWindowAt(end);
      }
      from = next;
    }
    return undefined;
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
