// The sink that groups each batch, and keeps none of its rows.

import { FAILED, HAS_FAILED, HAS_MISSING, MISSING, RULE_MARKER_COUNT, VALUES } from "../base/abi.js";
import { quote } from "../base/errors.js";
import type { Arena } from "../decode/arena.js";
import type { Field } from "../decode/field.js";
import type { Cells, Sink } from "../decode/sink.js";
import type { WindowView } from "../decode/window-view.js";
import type { Spans } from "../kernel/kernel.js";
import { rulesBlock } from "../kernel/rules-block.js";
import { TYPES } from "../values/types.js";
import { Groups } from "./groups.js";
import { type GroupsPart, type Typed, type Types, viewOf } from "./part.js";
import type { Run } from "./runs.js";
import type { Grouping } from "./spec.js";

const UNSEEN: Typed = { type: "int32", scale: 0 };

function runOf({ kernel, window: { rows } }: WindowView, { field, flags, largeValues }: Cells): Run {
  const { type, scale } = field.state;
  const array = TYPES[type].array ?? (type === "string" ? Int32Array : BigInt64Array);
  const slots = new array(kernel.bytes.buffer as ArrayBuffer, kernel.base + VALUES, rows).slice();
  const bitmap = (offset: number): Uint8Array => kernel.view(kernel.base + offset, (rows + 7) >> 3).slice();
  return {
    type,
    scale,
    rows,
    values: largeValues ? Array.from(slots as BigInt64Array, (value, row) => largeValues.get(row) ?? value) : slots,
    text:
      type === "string"
        ? { bytes: kernel.view(kernel.scratch, slots[rows - 1] as number).slice(), start: 0 }
        : undefined,
    entries: field.dictionary?.entries,
    gaps: flags & (HAS_FAILED | HAS_MISSING) ? { failed: bitmap(FAILED), missing: bitmap(MISSING) } : undefined,
  };
}

export class GroupSink implements Sink<GroupsPart> {
  readonly canCast = true;
  /** A row can start a group, whose entry is larger than its cells. A part of a file is mostly one batch. */
  readonly mostCells = 1 << 20;
  arena: Arena | undefined;
  private groups: Groups | undefined;
  /** Of the columns as they were last converted. */
  private readonly seen = new Map<string, Typed>();
  /** The cells that `flagOnly` has dealt with. */
  private found: Cells | undefined;

  constructor(private readonly grouping: Grouping) {}

  private get types(): Types {
    const typeOf = ({ name }: { name: string }): Typed => this.seen.get(name) ?? UNSEEN;
    return { keys: this.grouping.keys.map(typeOf), measures: this.grouping.measures.map(typeOf) };
  }

  private open(): Groups {
    this.groups ??= new Groups(this.grouping, this.types);
    return this.groups;
  }

  /** An only key of plain text needs no converter: each distinct cell is checked once. */
  flagOnly({ kernel, window }: WindowView, spans: Spans, field: Field): Cells | undefined {
    const { keys } = this.grouping;
    const { name, state, options, rules } = field;
    if (keys.length !== 1 || keys[0].name !== name || TYPES[state.type].kind !== "text") return undefined;
    if (!state.hasValues || options.unwrap || keys[0].every !== undefined) return undefined;
    if (viewOf(rulesBlock(rules, "text")).getInt32(RULE_MARKER_COUNT) !== 0) return undefined;
    if (!this.open().findByText(kernel, spans, window.rows, window.consumed)) return undefined;
    this.found = { field, flags: 0, largeValues: undefined, firstOffset: 0 };
    return this.found;
  }

  take(view: WindowView, cells: Cells): void {
    const { name, state } = cells.field;
    const key = this.grouping.keys.findIndex((each) => each.name === name);
    const measure = this.grouping.measures.findIndex((each) => each.name === name);
    if (measure >= 0 && TYPES[state.type].kind === "text")
      throw new TypeError(`the files give column ${quote(name)} different types; declare one in types`);
    this.seen.set(name, { type: state.type, scale: state.scale });
    if (cells === this.found) return;
    // Staging makes room, which can detach views of the kernel.
    const run = runOf(view, cells);
    if (key >= 0) this.open().stageKey(key, run);
    if (measure >= 0) this.open().stageMeasure(measure, run);
  }

  endWindow({ window }: WindowView): void {
    this.open().add(window.rows, this.types);
  }

  clear(): void {
    this.groups?.finish();
    this.groups = undefined;
    this.seen.clear();
  }

  endBatch(fields: readonly Field[]): GroupsPart {
    for (const { name, state } of fields) this.seen.set(name, { type: state.type, scale: state.scale });
    const groups = this.open();
    this.groups = undefined;
    groups.castTo(this.types);
    return groups.finish(this.arena);
  }
}
