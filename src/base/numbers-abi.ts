// Constants about numbers that both languages read, like those in abi.ts.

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

/** The inferred column has had only whole numbers, which may be written as 5.0. */
export const MODE_ALL_WHOLE = 2048;
