// Reads an input up to its first row: skips lines, detects what the options leave open, and resolves the plan.

import { option, say } from "../base/advice.js";
import { locatedError } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import type { Input } from "../decode/scanner.js";
import type { BatchReader } from "../decode/stream.js";
import { readBatches } from "../decode/stream.js";
import { detectDelimited } from "../detect/delimited.js";
import type { Detected, DialectEvidence, MarksLookup, Surroundings } from "../detect/detected.js";
import { needsSample } from "../detect/draft.js";
import { detectFormat } from "../detect/format.js";
import { HEAD_BYTES } from "../detect/head.js";
import { detectPrefix } from "../detect/prefix.js";
import { chooseSpellings } from "../detect/spellings/choose.js";
import type { HeadRows } from "../detect/spellings/head-rows.js";
import { headRowsOf, maySpell, needsSpelling, spelledLayout, spellingRequest } from "../detect/spellings/layout.js";
import { withNoteOnUnknownLog } from "../detect/unknown-log.js";
import { withFileColumn } from "../formats/file-column.js";
import { FooterSearch } from "../formats/footer.js";
import { formatOf, resolvePlan } from "../formats/index.js";
import { statedFormat, type TableSettings } from "../formats/options.js";
import type { Layout } from "../formats/plan.js";
import { withColumns } from "../formats/plan.js";
import { afterLine, countLines, partOf } from "../input/lines.js";
import { checkIsText, checkSignature } from "../input/signatures.js";
import type { Source } from "../input/source.js";
import { Transcoder } from "../input/transcoder.js";
import { detectWestern } from "../input/western.js";

/** What a reader knows of its job and of its input, beside the caller's options. */
export interface ReadContext {
  /** Whether the input is a file. Unlike a live stream, a file always shows its whole head before its first row. */
  readonly isStored?: boolean;
  /** For `fileColumn`: the path as the caller gave it. */
  readonly path?: string;
  readonly otherFiles?: OtherFiles | undefined;
  readonly replanner?: Replanner | undefined;
}

/** For one of several files: what all of them have shown. */
export interface OtherFiles {
  /** The columns so far. They come first, whether or not this file has them. */
  readonly knownColumns: readonly string[];
  readonly marksOf: MarksLookup;
  /** Chooses the spellings in place of the file's own head. */
  settle(layout: Layout, rows: HeadRows, evidence: DialectEvidence | undefined): Layout;
}

/** For a job that needs columns of certain types. */
export interface Replanner {
  /** Whether `beforeSpellings` declares timestamps, whose order of day and month may have to be found. */
  readonly readsTimes: boolean;
  readonly beforeSpellings: (layout: Layout) => Layout;
  readonly afterSpellings: (layout: Layout, rows: HeadRows) => Layout;
}

const WESTERN_NOTE = say`The input is not UTF-8 and was read as Windows-1252; set ${option("encoding")} to override.`;

/** A text is searched again for every chunk up to this size. A longer one has to grow first, to keep the work linear. */
const CHEAP_SEARCH_BYTES = 4096;

/** How many bytes have to be at hand before a footer is looked for again, when `heldBytes` may be part of it. */
export const wantedAfterHolding = (heldBytes: number): number => (heldBytes > CHEAP_SEARCH_BYTES ? heldBytes * 1.5 : 0);

/** Whether the options leave anything to detect. */
function needsWholeHead(options: TableSettings): boolean {
  const format = statedFormat(options);
  return format === undefined || (format === "csv" && needsSample(options));
}

export class HeadReader {
  /** Set once the first row is reached. */
  layout: Layout | undefined;
  readonly transcoder: Transcoder;
  private offset = 0;
  private lines = 0;
  /** With fewer bytes than this, it is no use looking for the spellings again. */
  private awaitedBytes = 0;
  /** Those at the end of the bytes so far that may be a footer. */
  private heldBytes = 0;

  constructor(
    private readonly options: TableSettings,
    private readonly context: ReadContext,
  ) {
    this.transcoder = new Transcoder(options.encoding);
    // The encoding is detected only where the reading waits for a sample anyway.
    if (options.encoding === undefined && needsWholeHead(options)) this.transcoder.detector = detectWestern;
  }

  /** How many bytes it has to see at once. */
  get bytesWanted(): number {
    return Math.max(this.headBytesWanted + this.heldBytes, wantedAfterHolding(this.heldBytes));
  }

  /** One more than the head tells whether the input ends there. */
  private get headBytesWanted(): number {
    const { isStored, otherFiles, replanner } = this.context;
    const waits = isStored || otherFiles !== undefined || replanner !== undefined || needsWholeHead(this.options);
    return waits && !this.isSkipping ? HEAD_BYTES + 1 : 0;
  }

  private get isSkipping(): boolean {
    return this.lines < (this.options.skipRows ?? 0);
  }

  /** Returns how many bytes it is done with. */
  read(whole: Input): number {
    const input = this.options.skipFooter ? this.withoutFooter(whole) : whole;
    const at = this.skipRows(input);
    const rest = { ...input, bytes: input.bytes.subarray(at) };
    const wanted = Math.max(this.headBytesWanted, this.awaitedBytes);
    if (!input.final && (this.isSkipping || rest.bytes.length < wanted)) return at;
    const detected = this.detect(rest);
    if (detected === undefined) return at;
    this.layout = this.settle(detected, rest);
    if (this.layout !== undefined) return at + detected.skipped;
    const { length } = rest.bytes;
    this.awaitedBytes = Math.min(length > CHEAP_SEARCH_BYTES ? 2 * length : length, HEAD_BYTES) + 1;
    return at;
  }

  private withoutFooter(input: Input): Input {
    const { bytes, final } = input;
    // However long the footer, the first line stays, as it may have the names.
    const linesKept = final ? (this.options.skipRows ?? 0) - this.lines + 1 : 0;
    let least = 0;
    for (let line = 0; line < linesKept && least < bytes.length; line++) least = afterLine(input, least);
    const end = Math.max(new FooterSearch(bytes, this.options).start(final), least);
    this.heldBytes = bytes.length - end;
    return { ...input, bytes: bytes.subarray(0, end) };
  }

  /** Returns how many bytes it has passed over. */
  private skipRows(input: Input): number {
    let at = 0;
    while (this.isSkipping && at < input.bytes.length) {
      const next = afterLine(input, at);
      // Of an unfinished line only the last byte matters, which may be a CR.
      at = next < 0 ? input.bytes.length - 1 : next;
      if (next < 0) break;
      this.lines++;
    }
    this.offset += input.measure(input.bytes, 0, at);
    return at;
  }

  /** The layout with its spellings; nothing while they need more of the head. */
  private settle(detected: Detected, input: Input): Layout | undefined {
    const { options } = this;
    const { otherFiles, replanner } = this.context;
    const body = partOf(input, detected.skipped, HEAD_BYTES);
    let layout = this.layoutOf(detected, input);
    layout = replanner?.beforeSpellings(layout) ?? layout;
    const rows = headRowsOf(layout.plan, body);
    if (otherFiles !== undefined) layout = otherFiles.settle(layout, rows, detected.evidence);
    else if (maySpell(options, replanner?.readsTimes === true) && needsSpelling(options, rows)) {
      if (!input.final && input.bytes.length <= HEAD_BYTES) return undefined;
      layout = spelledLayout(layout, chooseSpellings(rows, spellingRequest(options)));
    }
    return replanner?.afterSpellings(layout, headRowsOf(layout.plan, body)) ?? layout;
  }

  private layoutOf(detected: Detected, input: Input): Layout {
    const { options, names, textColumns = [], pointSigns, habits, notes, skipped } = detected;
    const { markBytes, detectedEncoding, foreignEncoding, measuresExactly } = this.transcoder;
    const { otherFiles, path } = this.context;
    const own = resolvePlan(options.format ?? "csv", options, names, otherFiles?.knownColumns);
    const { fileColumn } = options;
    const plan = fileColumn === undefined || path === undefined ? own : withFileColumn(own, fileColumn, path);
    const watched = withColumns(plan, pointSigns?.keys() ?? [], (each) => ({
      ...each,
      pointSigns: pointSigns?.get(each.name),
    }));
    const typed = withColumns(watched, textColumns, (column) => ({ ...column, type: "string" }));
    const offset = markBytes + this.offset + input.measure(input.bytes, 0, skipped);
    return {
      plan: { ...typed, dialect: { ...plan.dialect, ...habits } },
      options: detectedEncoding === undefined ? options : { ...options, encoding: detectedEncoding },
      names,
      notes: detectedEncoding === undefined ? notes : [WESTERN_NOTE, ...notes],
      firstRow: { row: 0, offset, line: this.lines + countLines(input.bytes, skipped) + 1, startsLine: true },
      encoding: foreignEncoding,
      hasTrueOffsets: measuresExactly,
      hasGuessedLocale: options.locale !== this.options.locale,
    };
  }

  private detect(input: Input): Detected | undefined {
    const { options, lines } = this;
    const { bytes } = input;
    if (needsWholeHead(options)) checkIsText(bytes);
    else checkSignature(bytes);
    const prefixed = detectPrefix(input, options);
    if (prefixed === undefined) return undefined;
    const format = prefixed.options?.format ?? statedFormat(options) ?? detectFormat(input, options);
    if (format !== "csv") {
      const notes =
        statedFormat(options) === undefined
          ? [say`The input was read as ${format}; set ${option("format")} to override.`]
          : [];
      const { header = () => [] } = formatOf(format);
      const names = header(input);
      if (names === undefined) return undefined;
      return {
        options: { ...options, format },
        names,
        skipped: 0,
        ...prefixed,
        notes: [...notes, ...(prefixed.notes ?? [])],
      };
    }
    const refuse: Surroundings["refuse"] = (at, code, message) =>
      locatedError({
        index: 0,
        code,
        text: decodeUtf8(bytes, at, Math.min(at + 60, bytes.length)),
        offset: this.transcoder.markBytes + this.offset + input.measure(bytes, 0, at),
        line: lines + countLines(bytes, at) + 1,
        message,
      });
    const detected = detectDelimited(input, options, {
      skippedLines: lines,
      refuse,
      marksOf: this.context.otherFiles?.marksOf,
    });
    if (detected === undefined || statedFormat(options) !== undefined) return detected;
    return { ...detected, notes: withNoteOnUnknownLog(input, detected) };
  }
}

/** Reads no more of `source` than its head. */
export async function readLayout(
  source: Source,
  options: TableSettings,
  context: ReadContext,
  signal?: AbortSignal,
): Promise<Layout> {
  const head = new HeadReader(options, context);
  const reader: BatchReader<Layout> = {
    get bytesWanted() {
      return head.bytesWanted;
    },
    isFull: false,
    read: (input) => ({ consumed: head.read(input), batch: head.layout }),
  };
  for await (const layout of readBatches(source, reader, head.transcoder, signal)) return layout;
  throw new Error("numlane has a bug: the input ended without a layout");
}
