// The kernel's calls, and the order in which to make them. The kernel keeps its settings and results in globals and
// in fixed regions of memory (abi.ts), so it holds one window of text, and one converted column of it, at a time.
//
// For each window:
// 1. Load the text with `Kernel.load`. That makes every earlier span, row and value meaningless.
// 2. Scan it in one of three ways. Settings are whatever the kernel's last user left, so set them before every scan.
//      a token list     scanTokens
//      delimited text   setDialect, then scanCsv
//      a log            beginLog, then scanAccessLog, scanLogfmt, scanJsonLines or scanW3c
//    A scan returns the number of rows. RESULT, POSITIONS, ROW_FIRSTS and ROW_WIDTHS hold until the next scan, but
//    a scanner writes only the RESULT words that concern it.
// 3. For each column, in any order and as often as needed:
//    a. Find its spans. Those of a token list (at RESULT_BEFORES and RESULT_ENDS) and of a log (RESULT_COLUMN_BYTES
//       apart in BEFORES and ENDS) hold until the next scan. Delimited text needs gatherColumn, which reads the
//       dialect again, and whose spans hold only until the next gatherColumn. An unescaped cell's span points into
//       the mirror, and its bytes last as long as the span does.
//    b. Put its rules in RULES with `Kernel.useRules`. They stay until they are replaced.
//    c. Call one converter, on one cell or more. VALUES, the bitmaps FAILED, MISSING and DEFERRED, and strings
//       packed in the scratch space hold until the next converter. A value means nothing where a bitmap has its
//       bit, except that a string's end offset is always written. The spans are kept, so a column can be converted
//       again as a wider type, but the four entries after the last may be overwritten.
//    d. If needed, call readLongIntegers, which settles some DEFERRED cells; allExactAsDoubles, which reads VALUES; and
//       fillEmptySlots, which reads FAILED and MISSING and writes VALUES. Then copy the results out.
//
// countLines, isUtf8 and mayHaveNumberMarks only read the bytes that they are given, and may be called at any time.
// dictionaryCode and rehashDictionary change only their dictionary. A call that ran out of room in a dictionary sets
// DICTIONARY_WANTED and must be repeated, which `Dictionary.fill` does.
//
// The kernel never allocates. `Kernel.allocate` may grow the memory, which keeps addresses but detaches earlier views.

/** Converts `count` spans and returns the HAS_ flags. Its type's descriptor knows which settings it takes. */
type Converter = (befores: number, ends: number, count: number, ...settings: number[]) => number;

/** What `assembly/pieces/core.ts` exports. Addresses and flags are numbers; `abi.ts` gives their meaning. */
export interface KernelExports {
  readonly base: WebAssembly.Global;

  scanTokens(text: number, end: number, separator: number, whitespace: boolean, comment: number): number;
  countLines(from: number, to: number): number;

  readonly [converter: `convert${string}`]: Converter;
  markBlankCells(befores: number, ends: number, count: number): number;
  fillEmptySlots(count: number, bytes: number, fill: bigint): void;
  allExactAsDoubles(count: number): number;
  readLongIntegers(count: number, out: number): number;
  isUtf8(start: number, length: number): number;
  expandCodePage(start: number, end: number, table: number, target: number): number;

  dictionaryCode(dictionary: number, start: number, length: number, grow: boolean): number;
  rehashDictionary(dictionary: number, oldSlots: number, oldSlotCount: number): void;
}
