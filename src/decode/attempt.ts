// One attempt to read a batch: a loop with two sections for each column, and what is done when one of them reports.

import { FAILED, HAS_FAILED, RESULT_SAW, SAW_DAMAGED_LINE } from "../base/abi.js";
import { CONVERT_BLANKS, HAS_NEW_FIELDS, NEXT_STEP, REPEAT_SECTION, STOP } from "../base/steps-abi.js";
import type { Handler } from "../kernel/kernel.js";
import { type ColumnState, rowsStillHold } from "./column-state.js";
import { type Conversion, finishPlanned, planConversion } from "./convert-column.js";
import { ABSENT, type Field } from "./field.js";
import type { ProblemLog } from "./problem-log.js";
import { BATCH_CELLS, type Lane, type Sink, TYPES_ONLY } from "./sink.js";
import type { WindowLoop } from "./window-loop.js";
import type { WindowView } from "./window-view.js";

/** Details take far more room than the cells do, so they too can fill a batch. */
const BATCH_PROBLEMS = 1 << 15;

/** What the decoder knows when it makes an attempt. */
export interface AttemptSettings {
  /** A scanner that discovers fields appends them. */
  readonly fields: readonly Field[];
  readonly maxRows: number;
  readonly maxProblems: number;
  /** The SAW_ flags of the earlier batches whose rows the sink holds. */
  readonly sawEarlier: number;
  /** Whether the batches become one table, whose rows are counted from its start. */
  readonly isJoined: boolean;
  /** Whether to end the attempt when its rows turn out not to hold, after this share of the input. */
  givesUp(shareRead: number): boolean;
}

class ColumnLane implements Lane, Conversion {
  state: ColumnState;
  rules: Uint8Array | undefined = undefined;

  constructor(
    readonly loop: WindowLoop,
    readonly field: Field,
    readonly position: number,
    readonly converting: number,
    readonly taking: number,
  ) {
    this.state = field.state;
  }

  replan(): void {
    this.loop.steps.forget(this.converting);
    this.loop.steps.forget(this.taking);
  }
}

export class Attempt {
  /** TYPES_ONLY from the point where the rows before turn out not to hold. */
  sink: Sink<unknown>;
  private readonly firstRow: number;
  private readonly heldRows: boolean;
  private readonly lanes: ColumnLane[] = [];
  private readonly start: number;
  private readonly end: number;
  /** Of the current window. */
  private hasFailures = false;
  private hasTooManyProblems = false;

  constructor(
    readonly loop: WindowLoop,
    private readonly wantedSink: Sink<unknown>,
    readonly log: ProblemLog,
    private readonly settings: AttemptSettings,
  ) {
    this.sink = wantedSink;
    this.firstRow = loop.position.row;
    this.heldRows = wantedSink.holdsRows === true;
    this.start = loop.steps.section(() => this.planStart());
    this.end = loop.steps.section(() => this.planEnd());
  }

  run(): void {
    const { loop, settings, wantedSink } = this;
    this.addLanes();
    wantedSink.beginLoop?.(loop, { fields: settings.fields, lastRow: settings.maxRows });
    loop.run();
    if (this.sink === wantedSink) wantedSink.endLoop?.(loop);
  }

  /** The row with which the batch has as many cells as its sink takes. */
  private get fullRow(): number {
    return this.firstRow + this.wantedSink.mostCells / (this.settings.fields.length || 1);
  }

  get isFull(): boolean {
    return this.hasTooManyProblems || this.loop.position.row >= this.fullRow;
  }

  private setLimits(): void {
    const { fields, maxRows, maxProblems } = this.settings;
    const windowCells = maxProblems > BATCH_PROBLEMS ? BATCH_PROBLEMS : BATCH_CELLS / 2;
    const rowsPerWindow = Math.ceil(windowCells / (fields.length || 1));
    this.loop.setLimits({ lastRow: maxRows, fullRow: this.fullRow, rowsPerWindow });
  }

  /** Gives the fields that lack them their sections. */
  private addLanes(): void {
    const { loop, lanes } = this;
    const { fields } = this.settings;
    // All columns share these, as a wide table has thousands of columns to plan for each batch.
    const onCells: Handler = (reported) => this.finishCells(lanes[loop.steps.subject], reported);
    const onFailure: Handler = () => this.logFailures(loop.steps.subject);
    const converting = (column: number): void => this.planConverting(lanes[column], onCells);
    const taking = (column: number): void => this.planTaking(lanes[column], onFailure);
    for (let at = lanes.length; at < fields.length; at++)
      lanes.push(
        new ColumnLane(loop, fields[at], at, loop.steps.section(converting, at), loop.steps.section(taking, at)),
      );
    const body = [this.start];
    for (const lane of lanes) body.push(lane.converting, lane.taking);
    body.push(this.end);
    loop.setBody(body);
    this.setLimits();
  }

  private planStart(): void {
    const { loop } = this;
    const { fields } = this.settings;
    loop.steps.add(loop.kernel.call.skipEmptyWindow, []);
    loop.addOnNewFields(() => this.takeNewFields());
    // The sink's steps are for the fields that have sections. With others, `takeNewFields` has this planned again.
    if (this.lanes.length === fields.length) this.sink.planStart?.(loop, fields);
  }

  private takeNewFields(): number {
    const { loop, lanes, settings } = this;
    const added = settings.fields.slice(lanes.length);
    loop.kernel.set(HAS_NEW_FIELDS, 0);
    if (added.length === 0) return NEXT_STEP;
    // New keys add cells to all rows of the batch, which may have to start again to stay within its size.
    if (loop.position.row > this.fullRow && this.sink !== TYPES_ONLY) {
      this.sink = TYPES_ONLY;
      return STOP;
    }
    this.addLanes();
    this.checkHeldRows(undefined, added[0].state);
    loop.steps.forget(this.start);
    loop.steps.forget(this.end);
    return REPEAT_SECTION;
  }

  /** Turns to the types alone if the rows that the sink has do not hold in a column's new state. */
  private checkHeldRows(before: ColumnState | undefined, after: ColumnState): void {
    const { loop, sink, settings } = this;
    if (sink === TYPES_ONLY || (!this.heldRows && loop.position.row === this.firstRow)) return;
    const hadDamagedLine = ((loop.saw | settings.sawEarlier) & SAW_DAMAGED_LINE) !== 0;
    if (rowsStillHold(before, after, sink.canCast, hadDamagedLine)) return;
    this.sink = TYPES_ONLY;
    for (const lane of this.lanes) lane.replan();
    loop.steps.forget(this.start);
    loop.steps.forget(this.end);
    const consumed = loop.consumed + loop.view().window.consumed;
    if (settings.givesUp(consumed / (loop.consumed + loop.bytesLeft))) loop.stopAfterWindow();
  }

  /** Whether a column has nothing left to tell a sink that wants only the types. */
  private isSettled(field: Field): boolean {
    const wantsCells = this.sink.planColumn !== undefined || field.options.onError === "throw";
    return !wantsCells && !field.canWiden && !field.watchesMarkers;
  }

  private planConverting(lane: ColumnLane, onCells: Handler): void {
    const { loop, field } = lane;
    const { steps, kernel, scanner } = loop;
    if (this.isSettled(field)) return;
    if (field.source === ABSENT) {
      steps.add(kernel.call.markAllMissing, []);
      return;
    }
    steps.addCall(scanner.spansCall(kernel, field.source));
    this.sink.planShortcut?.(lane);
    planConversion(loop, field, lane, onCells);
  }

  private finishCells(lane: ColumnLane, reported: number): undefined {
    if (finishPlanned(this.loop.view(), lane.field, lane, reported)) return;
    lane.replan();
    this.checkHeldRows(lane.state, lane.field.state);
  }

  private planTaking(lane: Lane, onFailure: Handler): void {
    if (this.isSettled(lane.field)) return;
    lane.loop.steps.addOnFlags(HAS_FAILED, onFailure);
    this.sink.planColumn?.(lane);
  }

  private logFailures(column: number): undefined {
    this.log.addFailures(this.loop.view(), column);
    if (!this.hasFailures) this.loop.atWindowEnd((view) => this.describeFailures(view));
    this.hasFailures = true;
  }

  // Not an arrow function in a property. V8 puts those in its old generation, from where one would keep all of a short
  // parse alive, and make it three times as slow.
  private describeFailures(view: WindowView): void {
    this.hasFailures = false;
    this.log.endWindow(view, view.position.row - this.firstRow, this.settings.isJoined ? this.firstRow : 0);
    this.hasTooManyProblems = this.wantedSink.mostCells < Infinity && this.log.count >= BATCH_PROBLEMS;
    if (this.hasTooManyProblems) this.loop.stopAfterWindow();
  }

  private planEnd(): void {
    const { loop, sink, wantedSink } = this;
    const { fields } = this.settings;
    if (fields.length === 0 && loop.scanner.lineField) loop.steps.addHandler(() => this.logDamagedLines());
    const { mostCells } = wantedSink;
    sink.planEnd?.(loop, fields);
    // A sink may find from its columns that it can take fewer cells.
    if (wantedSink.mostCells !== mostCells && !this.hasTooManyProblems) this.setLimits();
  }

  /** In a log that has had no key yet, a damaged line fails as a row. */
  private logDamagedLines(): undefined {
    const { loop, log } = this;
    const { kernel } = loop;
    if ((kernel.result(RESULT_SAW) & SAW_DAMAGED_LINE) === 0) return;
    const view = loop.view();
    view.spansOf(0);
    kernel.call.convertCells(CONVERT_BLANKS, 0, 0, 0);
    this.logFailures(0);
    const first = view.position.row - this.firstRow;
    log.failedRows.append(kernel.words, (kernel.base + FAILED) >> 2, view.window.rows, first, 0);
    this.sink.takeFailedRows?.(loop);
  }
}
