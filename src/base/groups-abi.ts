// What the kernel's grouping and its wrapper agree on. Both compilers read this file.

// The header of a hash table, as byte offsets of 32-bit words. Its entries lie in the order in which they came.
export const TABLE_SLOTS = 0;
/** A 64-bit hash is shifted down by this much to give a slot. */
export const TABLE_SHIFT = 4;
export const TABLE_ENTRIES = 8;
export const TABLE_STRIDE = 12;
export const TABLE_COUNT = 16;
export const TABLE_KEYS = 20;
export const TABLE_KEY_BYTES = 24;
/** Random bytes, from here to the end. */
export const TABLE_SEEDS = 32;
export const TABLE_BYTES = 64;

// A group's entry: where its key is, a 64-bit count of rows, and then the figures of each column.
export const GROUP_KEY_START = 0;
export const GROUP_KEY_LENGTH = 4;
export const GROUP_ROWS = 8;
export const GROUP_FIGURES = 16;

// A column's figures, each of 64 bits. The extremes of doubles are kept as integers that sort alike.
export const FIGURE_MIN = 0;
export const FIGURE_MAX = 8;
/** The halves of a 128-bit integer; or a double, and what it has rounded away. */
export const FIGURE_SUM = 16;
export const FIGURE_CARRY = 24;
export const FIGURE_MISSING = 32;
export const FIGURE_ERRORS = 40;
export const FIGURES_BYTES = 48;

// A bucket's entry: two 32-bit words, and three doubles. Codes rise with the values.
export const BUCKET_GROUP = 0;
export const BUCKET_CODE = 4;
export const BUCKET_COUNT = 8;
export const BUCKET_LOW = 16;
export const BUCKET_HIGH = 24;
export const BUCKET_BYTES = 32;

// A key is its cells in a row. Text stands as it is, and UTF-8 has none of these bytes.
/** Eight bytes follow. */
export const KEY_NUMBER = 0xfc;
/** Left out after the last cell. */
export const KEY_TEXT_END = 0xfd;
export const KEY_FAILED = 0xfe;
export const KEY_MISSING = 0xff;

// Some rows of a column, as byte offsets of 32-bit words.
export const RUN_KIND = 0;
/** 64 bits for each row; for text, 32-bit offsets from RUN_TEXT. */
export const RUN_VALUES = 4;
export const RUN_TEXT = 8;
/** The two bitmaps, or 0 when all rows have a value. */
export const RUN_FAILED = 12;
export const RUN_MISSING = 16;
/** 64 bits: a key is rounded down to a multiple of this, unless it is 0. */
export const RUN_STEP = 24;
export const RUN_BYTES = 32;

export const KIND_INTEGER = 0;
export const KIND_FLOAT = 1;
export const KIND_TEXT = 2;

/** What a sum of doubles had no room for: two doubles, the group and the amount. */
export const LEFTOVER_BYTES = 16;
