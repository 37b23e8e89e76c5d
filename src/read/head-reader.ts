import { locatedError } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import type { Input, Position } from "../decode/scanner.js";
import { type Detected, DialectDetector, needsSample, type Refuse } from "../detect/dialect.js";
import { detectFormat } from "../detect/format.js";
import { HEAD_BYTES } from "../detect/head.js";
import { detectPrefix } from "../detect/prefix.js";
import { spelledLayout } from "../detect/spellings/layout.js";
import { noteOnUnknownLog } from "../detect/unknown-log.js";
import { formatOf, resolvePlan } from "../formats/index.js";
import { statedFormat, type TableSettings } from "../formats/options.js";
import type { Layout } from "../formats/plan.js";
import { afterLine, countLines, partOf } from "../input/lines.js";
import { checkIsText, checkSignature } from "../input/signatures.js";

function layoutOf({ options, names, textColumns, habits, notes }: Detected): Layout {
  const plan = resolvePlan(options.format ?? "csv", options, names);
  const asText = new Set(textColumns);
  const columns = plan.columns.map((column) =>
    asText.has(column.name ?? "") ? { ...column, type: "string" as const } : column,
  );
  return { plan: { ...plan, columns, dialect: { ...plan.dialect, ...habits } }, options, names, notes };
}

/** A reader that needs columns of certain types can settle the plan itself. */
type HeadSettings = TableSettings & { readonly finishLayout?: typeof spelledLayout };

/** Reads the input up to its first row: skips lines, and detects what the options leave open. */
export class HeadReader {
  /** Set once the first row is reached. */
  layout: Layout | undefined;
  private offset = 0;
  private lines = 0;
  /** With fewer bytes than this, it is no use looking for the spellings again. */
  private awaited = 0;

  constructor(private readonly options: TableSettings) {}

  /** How many bytes it has to see at once. One more than the head tells whether the input ends there. */
  get bytesWanted(): number {
    const format = statedFormat(this.options);
    const samples = format === undefined || (format === "csv" && needsSample(this.options));
    return this.layout === undefined && samples && !this.isSkipping ? HEAD_BYTES + 1 : 0;
  }

  private get isSkipping(): boolean {
    return this.lines < (this.options.skipRows ?? 0);
  }

  /** Of the first row, in an input whose byte-order mark is `markBytes` long. */
  position(markBytes: number): Position {
    return { row: 0, offset: markBytes + this.offset, line: this.lines + 1, startsLine: true };
  }

  /** Returns how many bytes it is done with. */
  read(input: Input, markBytes: number): number {
    let at = 0;
    while (this.isSkipping && at < input.bytes.length) {
      const next = afterLine(input, at);
      // Of an unfinished line only the last byte matters, which may be a CR.
      at = next < 0 ? input.bytes.length - 1 : next;
      if (next < 0) break;
      this.lines++;
    }
    this.offset += input.measure(input.bytes, 0, at);
    const rest = { ...input, bytes: input.bytes.subarray(at) };
    if (!input.final && (this.isSkipping || rest.bytes.length < Math.max(this.bytesWanted, this.awaited))) return at;

    const detected = this.detect(rest, markBytes);
    if (detected === undefined) return at;
    const isWhole = input.final || rest.bytes.length > HEAD_BYTES;
    const body = partOf(rest, detected.skipped, HEAD_BYTES);
    const { finishLayout = spelledLayout }: HeadSettings = this.options;
    this.layout = finishLayout(layoutOf(detected), this.options, body, isWhole);
    if (this.layout === undefined) {
      this.awaited = Math.min(rest.bytes.length * (rest.bytes.length > 4096 ? 2 : 1), HEAD_BYTES) + 1;
      return at;
    }
    this.offset += input.measure(rest.bytes, 0, detected.skipped);
    this.lines += countLines(rest.bytes, detected.skipped);
    return at + detected.skipped;
  }

  private detect(input: Input, markBytes: number): Detected | undefined {
    const { options, lines } = this;
    const { bytes } = input;
    if (this.bytesWanted > 0) checkIsText(bytes);
    else checkSignature(bytes);
    const prefixed = detectPrefix(input, options);
    if (prefixed === undefined) return undefined;
    const format = prefixed.options?.format ?? statedFormat(options) ?? detectFormat(input, options);
    if (format !== "csv") {
      const notes =
        statedFormat(options) === undefined ? [`The input was read as ${format}; set format to override.`] : [];
      const { header = () => [] } = formatOf(format);
      const names = header(input);
      if (names === undefined) return undefined;
      return {
        options: { ...options, format },
        names,
        textColumns: [],
        habits: {},
        skipped: 0,
        ...prefixed,
        notes: notes.concat(prefixed.notes ?? []),
      };
    }
    const refuse: Refuse = (at, code, message) =>
      locatedError({
        index: 0,
        code,
        text: decodeUtf8(bytes, at, Math.min(at + 60, bytes.length)),
        offset: markBytes + this.offset + input.measure(bytes, 0, at),
        line: lines + countLines(bytes, at) + 1,
        message,
      });
    const detected = new DialectDetector(input, options, lines, refuse).detect();
    if (detected === undefined || statedFormat(options) !== undefined) return detected;
    const doubt = noteOnUnknownLog(input, detected.options.delimiter ?? ",", detected.names.length);
    return { ...detected, notes: [...doubt, ...detected.notes] };
  }
}
