import type { Message } from "../base/advice.js";
import { errorOf, option, say, worded } from "../base/advice.js";
import { checkOptions, isRecord } from "../base/checks.js";
import { type Column, createColumn } from "../column/column.js";
import { Collector } from "../decode/collector.js";
import { type Collected, columnDataOf } from "../decode/column-collector.js";
import type { ColumnState } from "../decode/column-state.js";
import { type Batch, Decoder } from "../decode/decoder.js";
import { AS_LIST, type ColumnPlan, checkStorage, Field } from "../decode/field.js";
import { inferenceNotes } from "../decode/inference-notes.js";
import type { Scanner } from "../decode/scanner.js";
import { type BatchReader, readBatches, releasedOnAbort } from "../decode/stream.js";
import { ListScanner, TokenScanner } from "../decode/token-scanner.js";
import { HEAD_BYTES } from "../detect/head.js";
import { inferTokens } from "../detect/spellings/tokens.js";
import { checkSource, type Source } from "../input/source.js";
import { checkPacked, type PackedTokens, packStrings, type TokenList } from "../input/token-list.js";
import { type Chunk, Transcoder } from "../input/transcoder.js";
import { checkType, TOKEN_CHECKS, type TokenOptions } from "../values/options/token-options.js";
import type { ColumnType, Resolved, TypeName } from "../values/types.js";

export type TokenInput = Chunk | readonly (string | null)[] | PackedTokens;

type BasicOptions = TokenOptions & { readonly infer?: "basic" };
type Columns<T extends ColumnType> = AsyncGenerator<Column<T>, void, undefined>;

const NO_OPTIONS: TokenOptions = {};

function planTokens(type: TypeName, options: TokenOptions): ColumnPlan {
  checkType(type);
  checkOptions(options, TOKEN_CHECKS);
  checkStorage(type, options);
  // A spread of AS_LIST would double the time of a short parse.
  return { name: AS_LIST.name, isList: true, source: 0, type, options };
}

function tokenDecoder(scanner: Scanner, field: Field, offset: number): Decoder {
  // Only inference asks whether a list has had values, and finding out would take a tenth of a short parse.
  if (!field.canWiden) field.state = { ...field.state, hasValues: true };
  return new Decoder(scanner, [field], { row: 0, offset, line: 1, startsLine: true }, field.options);
}

/**
 * A batch as a column. `before` is the column's state after the previous batch of a stream, and `chosenNotes` are the
 * notes on its spelling, which only the first batch carries.
 */
function columnOf<T extends TypeName>(
  batch: Batch<Collected[]>,
  plan: ColumnPlan,
  chosenNotes: readonly Message[],
  before?: ColumnState,
): Column<Resolved<T, "full">> {
  const notes = [
    ...(before ? [] : chosenNotes),
    ...inferenceNotes(plan, before, batch.states[0]).map(({ text }) => text),
  ].map((text) => worded(text));
  return createColumn(columnDataOf(batch.product[0], batch.start, batch.problems[0] ?? [], notes));
}

function asList(input: TokenInput, options: TokenOptions): TokenList | undefined {
  const isPacked = isRecord(input) && "offsets" in input;
  if (!isPacked && !Array.isArray(input)) return undefined;
  for (const name of ["separator", "comment", "encoding"] as const) {
    if (options[name] !== undefined)
      throw errorOf(TypeError, say`${option(name)} applies to text, not to tokens that are already cut`);
  }
  return isPacked ? checkPacked(input as PackedTokens) : packStrings(input as string[]);
}

/** Reads a list of tokens, by default one a line, into a typed column. A bad token is flagged, not thrown. */
export function parse<T extends TypeName>(input: TokenInput, type: T, options?: BasicOptions): Column<Resolved<T>>;
export function parse<T extends TypeName>(
  input: TokenInput,
  type: T,
  options?: TokenOptions,
): Column<Resolved<T, "full">>;
export function parse<T extends TypeName>(
  input: TokenInput,
  type: T,
  options: TokenOptions = NO_OPTIONS,
): Column<Resolved<T, "full">> {
  const stated = new Field(planTokens(type, options));
  options.signal?.throwIfAborted();
  const list = asList(input, options);
  const transcoder = new Transcoder(options.encoding);
  const first = list?.offsets[0] ?? 0;
  const bytes = list?.bytes.subarray(first, list.offsets[list.offsets.length - 1]) ?? transcoder.push(input, true);
  const scanner = list === undefined ? new TokenScanner(options) : new ListScanner(list.offsets);
  const whole = { bytes, final: true, measure: transcoder.measure };
  const [field, notes] = options.infer === "full" ? inferTokens(stated, whole, scanner) : [stated, []];
  const decoder = tokenDecoder(scanner, field, first + transcoder.markBytes);
  return columnOf<T>(decoder.decode(whole, new Collector(Infinity)), field.plan, notes);
}

/** Reads tokens as they arrive, in constant memory, and yields a column for each batch. */
export function parseStream<T extends TypeName>(source: Source, type: T, options?: BasicOptions): Columns<Resolved<T>>;
export function parseStream<T extends TypeName>(
  source: Source,
  type: T,
  options?: TokenOptions,
): Columns<Resolved<T, "full">>;
export function parseStream<T extends TypeName>(
  source: Source,
  type: T,
  options: TokenOptions = NO_OPTIONS,
): Columns<Resolved<T, "full">> {
  checkSource(source);
  let field = new Field(planTokens(type, options));
  let notes: Message[] = [];
  const scanner = new TokenScanner(options);
  const transcoder = new Transcoder(options.encoding);
  const collector = new Collector();
  let decoder: Decoder | undefined;
  const reader: BatchReader<Column<Resolved<T, "full">>> = {
    get bytesWanted() {
      return decoder === undefined && options.infer === "full" ? HEAD_BYTES + 1 : 0;
    },
    isFull: false,
    read(input) {
      if (reader.bytesWanted > 0) [field, notes] = inferTokens(field, input, scanner);
      decoder ??= tokenDecoder(scanner, field, transcoder.markBytes);
      const before = decoder.position.row > 0 ? field.state : undefined;
      const batch = decoder.decode(input, collector);
      const { consumed, hasMore, rowCount } = batch;
      return { consumed, hasMore, batch: rowCount === 0 ? undefined : columnOf<T>(batch, field.plan, notes, before) };
    },
    close: () => decoder?.close(),
  };
  return releasedOnAbort(readBatches(source, reader, transcoder, options.signal), options.signal);
}
