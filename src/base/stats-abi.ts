// What the kernel's statistics and their wrapper agree on. Both compilers read this file.

// How the values of a window, and the figures that are made of them, are to be read.
export const KIND_INTEGER = 0;
export const KIND_UINT64 = 1;
export const KIND_FLOAT = 2;
/** Integers whose percentiles are integers too, so that they never become doubles. */
export const KIND_TIME = 3;
/** In figures, cells that are only counted. */
export const KIND_TEXT = 4;

// The header of a hash table, as byte offsets of 32-bit words. Its entries lie in the order in which they came.
export const TABLE_SLOTS = 0;
/** A 64-bit hash is shifted down by this much to give a slot. */
export const TABLE_SHIFT = 4;
export const TABLE_ENTRIES = 8;
export const TABLE_COUNT = 12;
/** In a table of keys: where their bytes are, and how many there are. */
export const TABLE_KEYS = 16;
export const TABLE_KEY_BYTES = 20;
/** In a table of buckets: how many low bits the values of one bucket may differ in, given the range so far. */
export const TABLE_SPARE_BITS = 24;
/** In a table of buckets: the ordinals of the least and the greatest finite value, of 64 bits each. */
export const TABLE_LEAST = 32;
export const TABLE_GREATEST = 40;
/** How many entries, and bytes of keys, it has room for. */
export const TABLE_ROOM = 48;
export const TABLE_KEY_ROOM = 52;
/** Random bytes, from here to the end. */
export const TABLE_SEEDS = 64;
export const TABLE_BYTES = 96;

// The header of a measure, as byte offsets of 32-bit words: where its figures are, and how many groups they are for.
export const MEASURE_FIGURES = 0;
export const MEASURE_ROOM = 4;
export const MEASURE_BYTES = 8;

/** Stands among a column's HAS_ flags when its text has been looked up without a converter. */
export const IS_LOOKED_UP = 16;

// An entry of a table of keys: where the key's bytes are, and a 64-bit count of the rows that have it.
export const ENTRY_KEY_START = 0;
export const ENTRY_KEY_LENGTH = 4;
export const ENTRY_ROWS = 8;
export const ENTRY_BYTES = 16;

// A key is its cells in a row. Text, and the digits of an integer beyond 64 bits, stand as they are. UTF-8 has none of
// these bytes.
/** Eight bytes follow. */
export const KEY_NUMBER = 0xfc;
/** Stands between two cells. */
export const KEY_SEPARATOR = 0xfd;
export const KEY_FAILED = 0xfe;
export const KEY_MISSING = 0xff;
export const KEY_NUMBER_BYTES = 9;

// The figures of one column in one group, each of 64 bits. The extremes are ordinals: signed integers that sort as the
// values do. A signed integer is its own ordinal, a uint64 has its top bit flipped, and a negative double its other bits.
export const FIGURE_MIN = 0;
export const FIGURE_MAX = 8;
/** The halves of a 128-bit integer; or a double, and what it has rounded away. */
export const FIGURE_SUM = 16;
export const FIGURE_CARRY = 24;
export const FIGURE_COUNT = 32;
export const FIGURE_ERRORS = 40;
export const FIGURES_BYTES = 48;

/** What a sum of doubles had no room for: two doubles, the group and the amount. */
export const LEFTOVER_BYTES = 16;

// An entry of a table of buckets: a 32-bit group, a 64-bit count, and the ordinals of the bucket's extremes.
export const BUCKET_GROUP = 0;
/** How many leading bits the ordinals of all its values have in common. */
export const BUCKET_SHARED_BITS = 4;
export const BUCKET_COUNT = 8;
export const BUCKET_LOW = 16;
export const BUCKET_HIGH = 24;
export const BUCKET_BYTES = 32;

/** The integers from 0 up to this power of two can be counted directly, in a 32-bit word each. */
export const SMALL_INTEGERS = 512;
