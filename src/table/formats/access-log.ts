import type { Loaded, Window } from "../../decode/scanner.js";
import { encodeUtf8 } from "../../input/utf8.js";
import * as abi from "../../kernel/abi.js";
import type { Kernel, Spans } from "../../kernel/kernel.js";
import { LOGS_PIECE } from "../../kernel/logs-piece.js";
import { planColumn, selectColumns } from "../columns.js";
import type { Dialect, TableSettings } from "../options.js";
import type { Plan } from "../plan.js";
import type { FormatDescriptor } from "./descriptor.js";
import { LogScanner } from "./log.js";
import { COMBINED, type Pattern, readPattern } from "./log-pattern.js";

const patternOf = ({ pattern }: Dialect): Pattern => (pattern === undefined ? COMBINED : readPattern(pattern));

/** Lines that follow a pattern. */
class AccessLogScanner extends LogScanner {
  private readonly pattern: Pattern;
  /** For each of the pattern's columns, where the kernel puts its spans; -1 when it is not wanted. */
  private readonly slots: number[];
  private readonly columnCount: number;
  private address = 0;
  /** The steps after the last wanted column are not taken. */
  private neededSteps = 0;

  constructor({ dialect, columns }: Plan) {
    super(dialect);
    this.pattern = patternOf(dialect);
    this.slots = this.pattern.names.map(() => -1);
    for (const [slot, { source }] of columns.entries()) this.slots[source] = slot;
    this.columnCount = columns.length;
  }

  private writeSteps(kernel: Kernel): void {
    const { steps } = this.pattern;
    this.address = kernel.allocate((steps.length + 1) * abi.STEP_WORDS * 4);
    let position = 0;
    for (const [index, { flags, spaces, literal, columnCount }] of steps.entries()) {
      const bytes = encodeUtf8(literal);
      const literalAddress = kernel.allocate(bytes.length + 16);
      kernel.bytes.set(bytes, literalAddress);
      const step = kernel.words.subarray((this.address >> 2) + (index + 1) * abi.STEP_WORDS);
      step[abi.STEP_FLAGS] = flags;
      step[abi.STEP_LITERAL] = literalAddress;
      step[abi.STEP_LITERAL_LENGTH] = bytes.length;
      step[abi.STEP_SPACES] = spaces;
      step[abi.STEP_COLUMNS] = -1;
      for (let part = 0; part < columnCount; part++) {
        step[abi.STEP_COLUMNS + part] = this.slots[position++];
        if (step[abi.STEP_COLUMNS + part] >= 0) this.neededSteps = index + 1;
      }
    }
  }

  override spans(kernel: Kernel, window: Window, position: number): Spans {
    return super.spans(kernel, window, this.slots[position]);
  }

  protected cut(kernel: Kernel, { end, mostRows, unterminated }: Loaded): number {
    if (this.address === 0) this.writeSteps(kernel);
    this.begin(kernel, this.columnCount, mostRows);
    const stepCount = this.pattern.steps.length;
    return kernel
      .piece(LOGS_PIECE)
      .scanAccessLog(kernel.text, end, this.address, stepCount, this.neededSteps, unterminated);
  }

  describeFault(): string {
    const expected = this.pattern === COMBINED ? "the combined log format" : "the pattern";
    return `the line is cut off or does not follow ${expected}`;
  }
}

function planColumns(options: TableSettings): Pick<Plan, "columns"> {
  const { names, types } = patternOf(options);
  return { columns: selectColumns(options, names).map((at) => planColumn(options, names[at], at, at, types[at])) };
}

const ACCESS_LOG: FormatDescriptor = { planColumns, scanner: (plan) => new AccessLogScanner(plan) };

export const ACCESS_LOG_FORMATS = {
  combined: {
    ...ACCESS_LOG,
    recogniser: { line: /^(?!\s*\{\s*")\S+ \S+ [^[]{1,100} \[\d\d\/\w{3}\/\d{4}:[^\]]+\] "/, share: 0.2 },
    // A last line that stops at the size is whole only if the line before stopped there too.
    looksBack: true,
  },
  nginx: { ...ACCESS_LOG, pattern: "the log_format string" },
} satisfies Record<string, FormatDescriptor>;
