// What the kernel (AssemblyScript) and the TypeScript that calls it agree on. Both compilers read this file, so it
// holds plain constants only.

/** The most cells that one window holds. A scanner stops at the last record that fits. */
export const MAX_CELLS = 393216;
export const MAX_COLUMNS = 16384;
/** Readable bytes on both sides of the text, so that vector loads need no bounds check. */
export const TEXT_MARGIN = 192;

// A cell is a span: the address before its first byte, and the address after its last. Neighbouring
// tokens thus share one array of separator positions. A span of length 0 is missing, and a negative
// length is one of these marks.
export const EMPTY_TEXT = -1;
export const FAULT_RAGGED = -2;
export const FAULT_UNCLOSED_QUOTE = -3;
export const FAULT_AFTER_QUOTE = -4;
export const FAULT_DAMAGED = -5;
/** A value of a log that means nothing, on a line whose other values stand. */
export const FAULT_SPOILT = -6;

/** Stands for a character that an option leaves unset. */
export const NO_BYTE = 255;

// The start of the memory. Each piece of the kernel has a slot for the compiler's own tables. Then comes room in which
// a piece's embedded text is turned back into its code.
export const PIECE_SLOT_BYTES = 65536;
export const UNPACKING = 6 * PIECE_SLOT_BYTES;
export const UNPACKING_BYTES = 2 * PIECE_SLOT_BYTES;

// Fixed memory, as offsets from the kernel's `base`. Each array has slack for writes in whole groups, and
// the odd size keeps the arrays from falling on the same cache sets.
const CELL_ARRAY_BYTES = MAX_CELLS * 4 + 17216;
const BITMAP_BYTES = (MAX_CELLS >> 3) + 64;
export const RESULT = 0;
export const REGISTERS = 64;
export const RULES = 256;
export const RULES_BYTES = 16384;
export const FAILED = RULES + RULES_BYTES;
export const MISSING = FAILED + BITMAP_BYTES;
export const DEFERRED = MISSING + BITMAP_BYTES;
export const POSITIONS = DEFERRED + BITMAP_BYTES + 64;
export const BEFORES = POSITIONS + CELL_ARRAY_BYTES;
export const ENDS = BEFORES + CELL_ARRAY_BYTES;
export const ROW_FIRSTS = ENDS + CELL_ARRAY_BYTES;
export const ROW_WIDTHS = ROW_FIRSTS + CELL_ARRAY_BYTES;
export const VALUES = ROW_WIDTHS + CELL_ARRAY_BYTES;
export const TIME_TEMPLATES = VALUES + CELL_ARRAY_BYTES * 2;
export const TIME_TEMPLATES_BYTES = 98304;
/** The first memory of the workspace. Pages that are never written cost nothing. */
export const WORKSPACE = TIME_TEMPLATES + TIME_TEMPLATES_BYTES;
export const WORKSPACE_BYTES = 8388608;
export const FIXED_BYTES = WORKSPACE + WORKSPACE_BYTES;

// The orders of day, month and year.
export const ORDER_DMY = 1;
export const ORDER_MDY = 2;
export const ORDER_YMD = 3;

// What a scanner reports in RESULT, as indexes of 32-bit words. It returns the number of rows.
export const RESULT_CONSUMED = 0;
export const RESULT_LINES = 1;
export const RESULT_ROW_PER_LINE = 2;
/** The SAW_ flags. */
export const RESULT_SAW = 3;
// In delimited text, the address of the first of each of these, or 0.
export const RESULT_REPEATED_HEADER = 4;
export const RESULT_ROWS_IN_CELL = 5;
export const RESULT_UNOPENED_QUOTE = 6;
/** Stands for a fact about spare fields that no row has shown. */
export const NO_ROW = -1;

export const SAW_EMPTY_ROW = 1;
export const SAW_EXTRA_FIELDS = 2;
export const SAW_DAMAGED_LINE = 4;
/** These two say that the scanner stopped before a record with too many fields, or with JSON nested too deep. */
export const SAW_TOO_MANY_FIELDS = 8;
export const SAW_TOO_DEEP = 16;
/** A row that was read has another number of empty fields after its last column than most rows. */
export const SAW_ODD_SPARE = 32;

// Settings of the scanner of delimited text.
export const CSV_WHITESPACE = 1;
export const CSV_TRIM = 2;
export const CSV_KEEP_RAGGED = 4;
export const CSV_SKIP_EMPTY_ROWS = 8;
/** Any number of empty fields may follow the last column. */
export const CSV_ANY_SPARE = 16;
/**
 * The scanner learns from the rows how many empty fields may follow. CSV_ANY_SPARE then holds only up to the first row
 * with an empty last column.
 */
export const CSV_LEARN_SPARE = 32;
/** All rows have the usual empty fields, so that one with fewer may have lost a delimiter. */
export const CSV_EXPECTS_SPARE = 64;

// A segment of an access log's pattern, as indexes of 32-bit words: a variable, and the literal text after it.
export const SEGMENT_FLAGS = 0;
export const SEGMENT_LITERAL = 1;
export const SEGMENT_LITERAL_LENGTH = 2;
/** How many bytes of the literal still follow when the line ends with this variable, such as a closing quote. */
export const SEGMENT_CLOSER_LENGTH = 3;
/** How many spaces the value has; for an address, how many more colons follow the one that ends it. */
export const SEGMENT_INNER = 4;
/** The column to fill, or -1. A request has three more: method, path and protocol. */
export const SEGMENT_COLUMNS = 5;
export const SEGMENT_WORDS = 9;

export const SEGMENT_IS_NUMBER = 1;
export const SEGMENT_IS_TIME = 2;
export const SEGMENT_IS_REQUEST = 4;
/** One value for each upstream server tried: "0.1, 0.2 : 0.3". */
export const SEGMENT_IS_LIST = 8;
/** The line may end with this variable, as the Common Log Format does with its size. */
export const SEGMENT_MAY_END = 16;
/** Not a variable but the start of the line, so the literal must follow at once. */
export const SEGMENT_IS_START = 32;
/** An address before a colon, which may have colons itself. */
export const SEGMENT_IS_ADDRESS = 64;
/** The value has no blank. Without this flag, it runs up to the first place where the whole literal stands. */
export const SEGMENT_IS_WORD = 128;
export const SEGMENT_IS_USER = 256;
/** The value may hold its literal, as a path may hold a space, so that a surplus field may be part of it. */
export const SEGMENT_IS_LOOSE = 512;
/** The literal is more than a separator, so finding it shows that the fields before it are in their places. */
export const SEGMENT_IS_LANDMARK = 1024;
/** A backslash is no escape. */
export const SEGMENT_IS_RAW = 2048;
/** The value is in quotes, or is one word. */
export const SEGMENT_MAY_BE_QUOTED = 1 << 16;
/** The value is in braces, or is left out with the space before it. */
export const SEGMENT_MAY_BE_BRACED = 1 << 17;
/** The name from identd, which comes before the user. */
export const SEGMENT_IS_IDENT = 4096;
export const SEGMENT_HAS_SPACES = 8192;
export const SEGMENT_IS_STATUS = 1 << 14;

// What a log collector wrote before each line: 0 for nothing, one of these two, or 3 for a time alone.
export const PREFIX_CRI = 1;
export const PREFIX_SYSLOG = 2;
/**
 * The spans of a prefix's parts (time, host and so on) lie in ROW_FIRSTS and ROW_WIDTHS after the rows' own entries,
 * this many bytes apart. After them comes where each row starts with its prefix.
 */
export const PREFIX_PART_BYTES = 66000;
export const PREFIX_PARTS = 4;
export const PREFIX_ROWS = 16384;

// The keys of a logfmt or JSON Lines log, as byte offsets into their block.
export const MAX_KEYS = 1024;
/** The most paths that the dictionary may hold, with those of the objects around the keys. */
export const MAX_PATHS = 65536;
export const MAX_PATH_BYTES = 16384;
export const MAX_DEPTH = 256;
export const KEYS_DICTIONARY = 0;
export const KEYS_DISCOVERS = 4;
export const KEYS_COLUMN_COUNT = 8;
/** Two words: the address of the window's first text that is left out of a key's value (or 0), and that key's code. */
export const KEYS_LOSS = 12;
/** A word for each column: its path's code in the dictionary. */
export const KEYS_CODES = 64;
/** A half-word for each code: its column plus one, or 0. */
export const KEYS_COLUMNS = KEYS_CODES + MAX_COLUMNS * 4 + 64;
export const KEYS_PATH = KEYS_COLUMNS + MAX_PATHS * 2;
export const KEYS_CACHE = KEYS_PATH + MAX_PATH_BYTES + 64;
export const KEYS_CACHE_ENTRIES = 1024;
export const KEYS_BYTES = KEYS_CACHE + (KEYS_CACHE_ENTRIES + 2) * 64;

// What a converter returns: which of its bitmaps have a bit set.
export const HAS_FAILED = 1;
export const HAS_MISSING = 2;
export const HAS_DEFERRED = 4;
/** Set by JavaScript, when it holds some of the values itself, as they need over 64 bits. */
export const HAS_LARGE = 8;

// The rules of the column being converted, as offsets into RULES.
export const RULE_FLAGS = 0;
export const RULE_ROUNDING = 4;
export const RULE_RADIX = 8;
export const RULE_DECIMAL_MARK = 12;
/** Digits in every group but the last: 3, or 2 in India. */
export const RULE_GROUP_SIZE = 16;
export const RULE_GROUP_COUNT = 20;
/** Up to three spellings of the group mark, each a word of UTF-8 and a word with its length. */
export const RULE_GROUP_MARKS = 24;
export const RULE_MARKER_COUNT = 48;
/** Where the affixes of a number or the words of a bool start, and how many there are: see kernel/entries.ts. */
export const RULE_ENTRIES = 52;
export const RULE_ENTRY_COUNT = 56;
export const ENTRY_BYTES = 16;
export const LONGEST_WORD = 14;
/**
 * A table by byte: its value as a digit, or NO_BYTE. For amounts and bools, it has instead the index of the first entry
 * with that first byte or hash.
 */
export const RULE_DIGITS = 64;
/** A table by byte: bit `length & 7` is set when a missing marker of that length starts with the byte. */
export const RULE_MARKER_FILTER = RULE_DIGITS + 256;
/** Missing markers, each a word with its length and then its bytes. */
export const RULE_MARKERS = RULE_MARKER_FILTER + 256;

export const FLAG_TRIM = 1;
export const FLAG_FRACTIONS = 2;
/** Tokens that the kernel cannot read may still be valid, so the grammar decides. */
export const FLAG_DEFER_REJECTS = 4;
/** Some missing marker also reads as a value. */
export const FLAG_NUMERIC_MARKERS = 8;
export const FLAG_LITERAL = 16;
export const FLAG_ACCOUNTING = 32;
/** Digits come from RULE_DIGITS. */
export const FLAG_DIGIT_TABLE = 64;
export const FLAG_HEXADECIMAL = 128;
export const FLAG_STRICT = 256;
export const FLAG_PERCENT = 512;

export const ROUND_EXACT = 0;
export const ROUND_TRUNC = 1;
export const ROUND_FLOOR = 2;
export const ROUND_CEIL = 3;
export const ROUND_HALF_EXPAND = 4;
export const ROUND_HALF_EVEN = 5;

// Modes of the number converters: which cells to defer to the grammar, and what range the type has.
export const MODE_INFER_TYPE = 1;
export const MODE_INFER_SCALE = 2;
export const MODE_UNBOUNDED = 4;
export const MODE_SIGNED = 8;
export const MODE_WATCH_DIGITS = 16;
/** The inferred column has had only whole numbers, which may be written as 5.0. */
export const MODE_ALL_WHOLE = 2048;

// A dictionary's header, as indexes of 32-bit words.
export const DICTIONARY_SLOTS = 0;
export const DICTIONARY_SLOT_MASK = 1;
export const DICTIONARY_COUNT = 2;
export const DICTIONARY_OFFSETS = 3;
export const DICTIONARY_HEAP = 4;
export const DICTIONARY_HEAP_BYTES = 5;
export const DICTIONARY_SEED = 6;
/** Set when an entry did not fit, to the heap bytes that it would have taken in all. */
export const DICTIONARY_WANTED = 7;
export const DICTIONARY_HEADER_BYTES = 32;

// The shape of a cell: a bit for each convention that reads it as a number.
export const READS_PLAIN = 1;
/** 1,234.5 */
export const READS_POINT_COMMA = 2;
/** 1 234.5 */
export const READS_POINT_SPACE = 4;
/** 1'234.5 */
export const READS_POINT_APOSTROPHE = 8;
/** 12,34,567.8 */
export const READS_INDIAN = 16;
/** 1.234,5 */
export const READS_COMMA_POINT = 32;
/** 1 234,5 */
export const READS_COMMA_SPACE = 64;
/** 1'234,5 */
export const READS_COMMA_APOSTROPHE = 128;
export const READS_ANY_POINT = 31;
export const READS_ANY_COMMA = 224;
export const READS_ANY = 255;
/** Four digits or more and no mark, as in 1234. */
export const SHAPE_UNGROUPED = 256;
/** One mark, and three digits after it that end in a zero, as in 12.500. */
export const SHAPE_ZERO_ENDED = 512;
/** A comma and one digit after one or two, as in the list 1,2. */
export const SHAPE_PAIR = 1024;
export const SHAPE_COUNT = 2048;

// What `mayHaveNumberMarks` finds in a text.
/** Perhaps a number that the plain convention cannot read. */
export const FOUND_MARKS = 1;
/** A point before exactly three digits. */
export const FOUND_THREE_DECIMALS = 2;
