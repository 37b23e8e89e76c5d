// A column's stage: the place in the kernel's workspace where its rows gather until they are copied out.

import type { BitmapBuilder } from "../base/bitmap.js";
import * as abi from "../base/steps-abi.js";
import { fillWords } from "../column/stores.js";
import type { Handler, Kernel } from "../kernel/kernel.js";
import { slotBytes, TYPES } from "../values/types.js";
import type { ColumnCollector } from "./column-collector.js";
import type { LargeValues } from "./converters.js";
import type { Field } from "./field.js";
import type { WindowLoop } from "./window-loop.js";

export class Stage {
  private readonly address: number;
  /** Where its rows go. */
  private column: ColumnCollector | undefined;
  /** The bytes of a value, or of a string's end. */
  private width = 0;

  constructor(private readonly kernel: Kernel) {
    this.address = kernel.workspace.take(abi.STAGE_BYTES);
  }

  private get(offset: number): number {
    return this.kernel.words[(this.address + offset) >> 2];
  }

  private set(offset: number, value: number): void {
    this.kernel.words[(this.address + offset) >> 2] = value;
  }

  /** Adds the step that fills the stage, which has to be empty. */
  plan(loop: WindowLoop, column: ColumnCollector, { state, options }: Field, expectedRows: number): void {
    const { steps } = loop;
    const { call } = this.kernel;
    const isString = state.type === "string";
    this.column = column;
    this.width = isString ? 4 : slotBytes(TYPES[state.type]);
    this.set(abi.STAGE_FIRST_OFFSET, column.textBytes);
    if (isString) steps.add(call.stageStrings, [this.address, expectedRows]);
    else {
      const [low, high] = fillWords(state.type, options.fill);
      steps.add(
        call.stageValues,
        [this.address, this.width, expectedRows, low, high],
        TYPES[state.type].array === undefined ? this.largeValuesHandler(loop) : undefined,
      );
    }
  }

  /** Values over 64 bits are held only for their window, so the stage is emptied at once. */
  private largeValuesHandler(loop: WindowLoop): Handler {
    return () => void this.empty(1, loop.view().largeValues);
  }

  get rows(): number {
    return this.get(abi.STAGE_ROWS);
  }

  /** This and `text` are views of the kernel. */
  get values(): Uint8Array {
    return this.kernel.view(this.get(abi.STAGE_VALUES), this.rows * this.width);
  }

  get text(): Uint8Array {
    return this.kernel.view(this.get(abi.STAGE_TEXT), this.get(abi.STAGE_TEXT_BYTES));
  }

  /** Appends its bitmaps at the bit `at`. */
  copyBitmaps(failed: BitmapBuilder, missing: BitmapBuilder, at: number, expected: number): void {
    const { words } = this.kernel;
    const [failedRows, missingRows] = [this.get(abi.STAGE_FAILED_ROWS), this.get(abi.STAGE_MISSING_ROWS)];
    if (failedRows > 0) failed.append(words, this.get(abi.STAGE_FAILED) >> 2, failedRows, at, expected);
    if (missingRows > 0) missing.append(words, this.get(abi.STAGE_MISSING) >> 2, missingRows, at, expected);
  }

  /** Moves its rows to their column. `large` has the values that those of the last window lack. */
  empty(growth: number, large?: LargeValues): void {
    const { column } = this;
    if (column === undefined || this.rows === 0) return;
    column.take(this, growth, large);
    this.set(abi.STAGE_ROWS, 0);
    this.set(abi.STAGE_TEXT_BYTES, 0);
    this.set(abi.STAGE_FIRST_OFFSET, column.textBytes);
    this.set(abi.STAGE_FAILED_ROWS, 0);
    this.set(abi.STAGE_MISSING_ROWS, 0);
  }
}
