// The calls of the kernel's core. The kernel keeps its settings and results in globals and in fixed regions of memory
// (abi.ts), so it holds one window of text, and one converted column of it, at a time.
//
// Most of its functions are steps, which a step list runs in this order for each window:
// 1. beginWindow chooses the text. That makes every earlier span, row and value meaningless.
// 2. A scanner cuts it into rows, and acceptWindow sees that it had a whole record. RESULT, POSITIONS, ROW_FIRSTS and
//    ROW_WIDTHS hold until the next scan.
// 3. For each column, in any order and as often as needed:
//    a. A step finds its spans. Those of delimited text hold only until the next column's are found. An unescaped
//       cell's span points into the mirror, and its bytes last as long as the span does.
//    b. useRules puts its rules in RULES.
//    c. convertColumn converts it. VALUES, the bitmaps FAILED, MISSING and DEFERRED, and strings packed in the scratch
//       space hold until the next converter. A value means nothing where a bitmap has its bit, except that a string's
//       end offset is always written. The spans are kept, so a column can be converted again as a wider type, but the
//       four entries after the last may be overwritten.
//    d. The sink's steps take the cells.
// 4. endWindow moves on.
//
// JavaScript may call a step itself, as long as the step does not report. countLines and isUtf8 only read the bytes
// that they are given, and dictionaryCode and rehashDictionary change only their dictionary. A call that ran out of room
// in a dictionary sets DICTIONARY_WANTED and must be repeated, which `Dictionary.fill` does.
//
// `Kernel.allocate` and any step may grow the memory, which keeps addresses but detaches earlier views.

/** What `assembly/pieces/core.ts` exports. Addresses and flags are numbers; the files `*abi.ts` give their meaning. */
export interface KernelExports {
  readonly base: WebAssembly.Global;

  runSteps(first: number, last: number): void;
  reportAlways(): number;
  reportFlags(flags: number): number;
  reportRegister(register: number): number;
  reserveRegion(region: number, size: number): number;

  beginWindow(maxRecordBytes: number, separator: number): number;
  cutTokenList(separator: number, whitespace: boolean, comment: number): number;
  acceptWindow(maxRecordBytes: number): number;
  skipEmptyWindow(): number;
  endWindow(): number;

  useTokens(): number;
  useSpans(befores: number, ends: number): number;
  useRepeatedText(region: number, start: number, length: number, lacksKeys: number): number;
  useRules(block: number, length: number): number;
  convertColumn(converter: number, first: number, second: number, third: number, watch: number): number;
  markAllMissing(): number;
  convertCells(converter: number, first: number, second: number, third: number): number;
  findWatched(watch: number): number;
  readLongIntegers(count: number, out: number): number;

  beginStaging(): void;
  stageValues(stage: number, width: number, expectedRows: number, fillLow: number, fillHigh: number): number;
  stageStrings(stage: number, expectedRows: number): number;
  endStaging(mostRows: number, mostText: number): number;

  countLines(from: number, to: number): number;
  isUtf8(start: number, length: number): number;
  expandCodePage(start: number, end: number, table: number, target: number): number;
  dictionaryCode(dictionary: number, start: number, length: number, grow: boolean): number;
  rehashDictionary(dictionary: number, oldSlots: number, oldSlotCount: number): void;
}
