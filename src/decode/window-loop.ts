// The loop over the windows of an input. The kernel runs it, as a step list. This side loads the input in large pieces,
// counts the position on, and gives handlers a view of the window in which something has happened.

import { RESULT_CONSUMED, RESULT_LINES, RESULT_ROW_PER_LINE, RESULT_SAW } from "../base/abi.js";
import * as abi from "../base/steps-abi.js";
import type { Handler, Kernel } from "../kernel/kernel.js";
import { StepList } from "../kernel/step-list.js";
import type { Input, Position, Remark, Scanner, StoredInput } from "./scanner.js";
import { WindowView } from "./window-view.js";

/** The input is loaded in pieces that grow to this size, which the second-level cache still holds. */
const LOAD_BYTES = 512 * 1024;
/** The kernel counts in 32 bits, and its counts start anew with each piece. */
const MOST_COUNTED = 2 ** 30;

/** Rows are counted from the start of the whole input. */
export interface RowLimits {
  /** No window goes past this row. */
  readonly lastRow: number;
  /** The loop ends with the window that reaches this one. */
  readonly fullRow: number;
  readonly rowsPerWindow: number;
}

export class WindowLoop {
  readonly steps: StepList;
  /** The first of each kind. */
  readonly remarks: Remark[] = [];
  private readonly length: number;
  private readonly first: number;
  private readonly last: number;
  /** The position, and its distance from the start of the input, when the kernel's counts were last taken. */
  private counted: Position;
  private countedBytes = 0;
  private limits: RowLimits = { lastRow: Infinity, fullRow: Infinity, rowsPerWindow: Infinity };
  private loadBytes = 0;
  /** The distance from the start of the input to the end of what is loaded. */
  private loadedTo = 0;
  private currentView: WindowView | undefined;
  private endListeners: ((view: WindowView) => void)[] = [];
  /** In a W3C log, the `#Fields:` line with which the current window ends. */
  private nextFields: string | undefined;

  constructor(
    readonly kernel: Kernel,
    readonly scanner: Scanner,
    private readonly input: Input | StoredInput,
    start: Position,
  ) {
    this.steps = new StepList(kernel);
    this.length = "bytes" in input ? input.bytes.length : input.length;
    this.counted = start;
    kernel.beginLoop(start.startsLine);
    this.first = this.steps.section(() => scanner.planScan(this));
    this.last = this.steps.section(() => this.steps.add(kernel.call.endWindow, [], () => this.endWindow()));
    this.setLimits(this.limits);
  }

  /** The sections to run for each window, after its scan. They can be changed while the loop runs. */
  setBody(sections: readonly number[]): void {
    this.steps.link([this.first, ...sections, this.last]);
  }

  run(): void {
    this.steps.run(this.first, this.last);
    this.scanner.endLoop?.();
    this.catchUp();
  }

  /** Takes over the counts of the windows that have ended. */
  private catchUp(): void {
    const { kernel, counted, countedBytes } = this;
    const [rows, bytes] = [kernel.get(abi.ROWS_DONE), kernel.get(abi.BYTES_DONE)];
    if (rows === 0 && bytes === 0) return;
    this.counted = {
      row: counted.row + rows,
      offset: counted.offset + this.measure(countedBytes, countedBytes + bytes),
      line: counted.line + kernel.get(abi.LINES_DONE),
      startsLine: kernel.get(abi.STARTS_LINE) !== 0,
      fields: this.nextFields ?? counted.fields,
    };
    this.countedBytes += bytes;
    this.currentView = this.nextFields = undefined;
    kernel.set(abi.ROWS_DONE, 0);
    kernel.set(abi.BYTES_DONE, 0);
    kernel.set(abi.LINES_DONE, 0);
    this.setLimits(this.limits);
  }

  /** Where the current window starts; after the loop, where the last one ended. */
  get position(): Position {
    this.catchUp();
    return this.counted;
  }

  /** The distance from the start of the input to `position`. */
  get consumed(): number {
    return this.countedBytes + this.kernel.get(abi.BYTES_DONE);
  }

  get bytesLeft(): number {
    return this.length - this.consumed;
  }

  /** The SAW_ flags of the windows before the current one. */
  get saw(): number {
    return this.kernel.get(abi.SAW);
  }

  /** How many bytes of the input, as it is stored, lie between two distances from its start. */
  measure(from: number, to: number): number {
    const { input } = this;
    return "bytes" in input ? input.measure(input.bytes, from, to) : to - from;
  }

  setLimits(limits: RowLimits): void {
    const { kernel, counted } = this;
    this.limits = limits;
    kernel.set(abi.ROWS_ALLOWED, Math.min(limits.lastRow - counted.row, MOST_COUNTED));
    kernel.set(abi.ROWS_TO_FILL, Math.max(Math.min(Math.ceil(limits.fullRow - counted.row), MOST_COUNTED), 0));
    kernel.set(abi.ROWS_PER_WINDOW, Math.min(limits.rowsPerWindow, MOST_COUNTED));
  }

  /** Ends the loop with the current window. */
  stopAfterWindow(): void {
    this.setLimits({ ...this.limits, fullRow: 0 });
  }

  /** Makes the kernel hold at least `wanted` bytes from the start of the window, or all that are left. */
  load(wanted: number): undefined {
    const { kernel, input, length } = this;
    this.catchUp();
    const start = this.countedBytes;
    this.loadBytes = Math.min(2 * this.loadBytes || wanted, LOAD_BYTES);
    const end = Math.min(start + Math.max(wanted, this.loadBytes), length);
    const kept = kernel.makeRoomForInput(end - start, this.loadedTo - start);
    const [from, to] = [start + kept, kernel.text + kept];
    if (!("bytes" in input)) input.read(kernel.view(to, end - from), from);
    else kernel.bytes.set(end - from === length ? input.bytes : input.bytes.subarray(from, end), to);
    this.loadedTo = end;
    kernel.set(abi.INPUT_END, kernel.text + end - start);
    if (end === length) kernel.set(abi.INPUT_STATE, input.final ? abi.INPUT_IS_FINAL : abi.INPUT_IS_EXHAUSTED);
  }

  /** For a scanner that cuts no text: loads the next so many bytes alone. */
  loadWindow(bytes: number): void {
    const start = this.consumed;
    this.kernel.load((this.input as Input).bytes.subarray(start, start + bytes));
  }

  /** For the same: makes the window so many rows of so many bytes, each row a line. */
  setWindow(rows: number, bytes: number): void {
    const { kernel } = this;
    kernel.set(abi.ROWS, rows);
    kernel.set(abi.IS_ASCII, 0);
    kernel.setResult(RESULT_CONSUMED, bytes);
    kernel.setResult(RESULT_LINES, rows);
    kernel.setResult(RESULT_ROW_PER_LINE, 1);
    kernel.setResult(RESULT_SAW, 0);
  }

  /** The current window, once it has been scanned. */
  view(): WindowView {
    const { position, kernel } = this;
    if (this.currentView !== undefined) return this.currentView;
    const window = {
      rows: kernel.get(abi.ROWS),
      consumed: kernel.result(RESULT_CONSUMED),
      rowPerLine: kernel.result(RESULT_ROW_PER_LINE) !== 0,
    };
    this.currentView = new WindowView(kernel, window, this.scanner, this, this.countedBytes, position);
    return this.currentView;
  }

  /** Has `listener` called after all columns of the current window. */
  atWindowEnd(listener: (view: WindowView) => void): void {
    this.endListeners.push(listener);
    this.kernel.set(abi.REPORTS_END, 1);
  }

  private endWindow(): undefined {
    const listeners = this.endListeners;
    this.endListeners = [];
    this.kernel.set(abi.REPORTS_END, 0);
    for (const listener of listeners) listener(this.view());
  }

  /** Says that the scanner has added fields. */
  announceFields(): void {
    this.kernel.set(abi.HAS_NEW_FIELDS, 1);
  }

  /** For a scanner that cannot add its fields yet: has the next window reported too. */
  announceFieldsAgain(): undefined {
    this.atWindowEnd(() => this.announceFields());
  }

  /** Adds a handler for the windows from `announceFields` on, until the new fields have their sections. */
  addOnNewFields(handler: Handler): void {
    this.steps.add(this.kernel.call.reportRegister, [abi.HAS_NEW_FIELDS], handler);
  }

  /** For a scanner's handler: keeps what it has seen at `address` in the window, if that is the first of its kind. */
  remark(kind: string, address: number, says: () => Remark["says"]): void {
    if (this.remarks.some((remark) => remark.kind === kind)) return;
    const line = this.position.line + this.kernel.call.countLines(this.kernel.text, address);
    this.remarks.push({ kind, line, says: says() });
  }

  /** Makes the window end after `bytes` bytes. A scanner's handler returns the result, and the scan is planned anew. */
  cutWindowAt(bytes: number): number {
    this.kernel.set(abi.FORCED_SIZE, bytes);
    this.currentView = undefined;
    this.steps.forget(this.first);
    return abi.FIRST_SECTION;
  }

  /** Says that the current window of a W3C log ends with this `#Fields:` line, or none. The next is scanned by a new plan. */
  endsWithFields(fields: string | undefined): undefined {
    this.catchUp();
    this.nextFields = fields;
    this.steps.forget(this.first);
  }
}
