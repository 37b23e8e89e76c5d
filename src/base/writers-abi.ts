// What the kernel's writers and their wrapper agree on. Both compilers read this file.

/** A written cell is a slice: a word with the address of its text, and a word with its length. */
export const SLICE_BYTES = 8;
/** The longest text of a number or a time, not counting the zeros that a large scale adds. */
export const MOST_VALUE_BYTES = 48;

// A style, as flags. Without STYLE_JSON it is CSV.
export const STYLE_JSON = 1;
/** Text that a spreadsheet would run gets an apostrophe. */
export const STYLE_GUARDS_FORMULAS = 2;
/**
 * The table has one column. With no comma in the file, a reader could take a space for the delimiter, so spaces are
 * quoted.
 */
export const STYLE_ONE_COLUMN = 4;

// A row's marks, in a byte for each row.
export const ROW_DROPPED = 1;
export const ROW_GUARDED = 2;

// What `joinRows` counts, as byte offsets of 32-bit words.
export const ROWS_WRITTEN = 0;
export const ROWS_GUARDED = 4;
export const COUNTS_BYTES = 8;

// The writers of values.
export const WRITE_SIGNED = 0;
export const WRITE_UNSIGNED = 1;
export const WRITE_FLOATS = 2;
export const WRITE_DECIMALS = 3;
export const WRITE_BOOLEANS = 4;
export const WRITE_TIMESTAMPS = 5;
export const WRITE_DURATIONS = 6;
