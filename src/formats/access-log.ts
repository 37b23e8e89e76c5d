import * as abi from "../base/abi.js";
import { option, say } from "../base/advice.js";
import { encodeUtf8 } from "../base/utf8.js";
import type { WindowLoop } from "../decode/window-loop.js";
import type { Kernel } from "../kernel/kernel.js";
import { LOGS_PIECE } from "../kernel/logs-piece.js";
import type { Call } from "../kernel/step-list.js";
import type { TypeName } from "../values/types.js";
import { readApachePattern } from "./apache-pattern.js";
import { planColumn, selectColumns } from "./columns.js";
import type { FormatDescriptor, Recogniser } from "./descriptor.js";
import { LogScanner } from "./log.js";
import { buildPattern, type Pattern, splitPattern, type Variable, WORD } from "./log-pattern.js";
import { nginxVariable, readNginxPattern } from "./nginx-pattern.js";
import type { Dialect } from "./options.js";
import type { Plan } from "./plan.js";

/** Scans the lines of a log that follow a pattern, such as an nginx log_format. */
class AccessLogScanner extends LogScanner {
  /** For each of the pattern's columns, where the kernel puts its spans; -1 when it is not wanted. */
  private readonly slots: number[];
  private readonly columnCount: number;
  private address = 0;
  /** How many of the pattern's segments it takes to reach the last wanted column. */
  private neededSegments = 0;

  constructor(
    { dialect, columns }: Plan,
    private readonly pattern: Pattern,
    private readonly title: string,
  ) {
    super(dialect);
    this.slots = pattern.columns.map(() => -1);
    for (const [slot, { source }] of columns.entries()) this.slots[source] = slot;
    this.columnCount = columns.length;
  }

  private writeSegments(kernel: Kernel): void {
    const { segments } = this.pattern;
    this.address = kernel.allocate((segments.length + 1) * abi.SEGMENT_WORDS * 4);
    for (const [index, { flags, inner, literal, closer, columns }] of segments.entries()) {
      const bytes = encodeUtf8(literal);
      const literalAddress = kernel.allocate(bytes.length + 16);
      kernel.bytes.set(bytes, literalAddress);
      const segment = kernel.words.subarray((this.address >> 2) + (index + 1) * abi.SEGMENT_WORDS);
      segment[abi.SEGMENT_FLAGS] = flags;
      segment[abi.SEGMENT_LITERAL] = literalAddress;
      segment[abi.SEGMENT_LITERAL_LENGTH] = bytes.length;
      segment[abi.SEGMENT_CLOSER_LENGTH] = encodeUtf8(closer).length;
      segment[abi.SEGMENT_INNER] = inner;
      for (let part = 0; part < 4; part++) {
        segment[abi.SEGMENT_COLUMNS + part] = this.slots[columns[part]] ?? -1;
        if (segment[abi.SEGMENT_COLUMNS + part] >= 0) this.neededSegments = index + 1;
      }
    }
  }

  override spansCall(kernel: Kernel, position: number): Call {
    return super.spansCall(kernel, this.slots[position]);
  }

  protected planCut({ steps, kernel }: WindowLoop): void {
    if (this.address === 0) this.writeSegments(kernel);
    const { columnCount, address, pattern, neededSegments } = this;
    steps.add(kernel.piece(LOGS_PIECE).cutAccessLog, [columnCount, address, pattern.segments.length, neededSegments]);
  }

  describeFault(): string {
    return `the line is cut off or does not follow ${this.title}`;
  }
}

/** A format whose lines follow a pattern. `title` is what messages call it. */
function patternFormat(title: string, patternOf: (dialect: Dialect) => Pattern): FormatDescriptor {
  return {
    planColumns(options, _header, mayLack) {
      const { columns, usualCount } = patternOf(options);
      const names = columns.map(({ name }) => name);
      const wanted = selectColumns(options, names, mayLack).slice(0, options.columns ? undefined : usualCount);
      return { columns: wanted.map((at) => planColumn(options, names[at], at, at, columns[at])) };
    },
    scanner: (plan) => new AccessLogScanner(plan, patternOf(plan.dialect), title),
    notes: (saw) =>
      saw & abi.SAW_EXTRA_FIELDS
        ? [say`Some lines have more fields than ${title}; to read them, name them in ${option("pattern")}.`]
        : [],
    // A last line that stops at an optional field is whole only if the line before stopped there too.
    looksBack: true,
  };
}

/** A log format as data. */
export interface LogPreset {
  /** Fields are written `$name` or `${any-name}`. `$_` gives no column. */
  readonly pattern: string;
  /** Any other field is what nginx has by that name, or else one word of text. */
  readonly fields?: Readonly<Record<string, TypeName | Variable>>;
  /** How many fields every line has. The default is all. */
  readonly required?: number;
  /** Whether a backslash is only a backslash. */
  readonly isRaw?: boolean;
  readonly recogniser?: Recogniser;
}

function presetPattern({ pattern, fields = {}, required, isRaw }: LogPreset): Pattern {
  const [literals, names] = splitPattern(pattern);
  const described = names.map((name) => {
    const own = Object.hasOwn(fields, name) ? fields[name] : (nginxVariable(name) ?? WORD);
    return { ...(typeof own === "string" ? { ...WORD, type: own } : own), name: name === "_" ? "" : name };
  });
  return buildPattern(literals, described, required, isRaw);
}

export function presetFormat(name: string, preset: LogPreset): FormatDescriptor {
  return { ...patternFormat(`the ${name} log format`, () => presetPattern(preset)), recogniser: preset.recogniser };
}

const COMBINED = '%h %l %u %t "%r" %s %b "%{Referer}i" "%{User-Agent}i"';
/** How many fields the Common Log Format has. A line of the combined format may end after them. */
const COMMON_FIELDS = 7;

export const ACCESS_LOG_FORMATS = {
  vhost_combined: {
    ...patternFormat("the vhost_combined log format", () => readApachePattern(`%v:%p ${COMBINED}`, COMMON_FIELDS + 2)),
    recogniser: {
      mark: '] "',
      line: /^[^\s":]+:\d+ (?!- )\S+ \S+ [^[]{1,100} \[\d\d\/\w{3}\/\d{4}:[^\]]+\] "/,
      share: 0.2,
    },
  },
  combined: {
    ...patternFormat("the combined log format", () => readApachePattern(COMBINED, COMMON_FIELDS)),
    recogniser: {
      mark: '] "',
      line: /^(?!\s*\{\s*"|[^\s":]+:\d+ (?!- ))[^\s"]+ \S+ [^[]{1,100} \[\d\d\/\w{3}\/\d{4}:[^\]]+\] "/,
      share: 0.2,
    },
  },
  nginx: {
    ...patternFormat("the pattern", ({ pattern = "" }) => readNginxPattern(pattern)),
    pattern: "the log_format string",
  },
  apache: {
    ...patternFormat("the pattern", ({ pattern = "" }) => readApachePattern(pattern)),
    pattern: "the LogFormat string",
  },
} satisfies Record<string, FormatDescriptor>;
