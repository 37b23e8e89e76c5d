// What the kernel's Parquet encoder and its wrapper agree on. Both compilers read this file.

// How a column's values are ordered and stored. With their width in a slice, that is all the kernel knows of a type.
export const KIND_SIGNED = 0;
export const KIND_UNSIGNED = 1;
export const KIND_FLOAT = 2;
export const KIND_BOOL = 3;
export const KIND_DECIMAL = 4;
export const KIND_TEXT = 5;
/** Text that gets a dictionary whenever its entries fit one. */
export const KIND_CATEGORY = 6;

// A slice is some rows of one column, not yet encoded. It holds no addresses, so it can be moved. It has a header of
// 32-bit words, a bit for each row that is null, the values of the other rows, and the text that those refer to.
/** Its whole size, which is a multiple of 4. */
export const SLICE_SIZE = 0;
export const SLICE_ROWS = 4;
export const SLICE_VALUE_COUNT = 8;
/** 0 when the bitmap is left out. */
export const SLICE_BITMAP_BYTES = 12;
export const SLICE_HEADER_BYTES = 16;
/** A text value is a reference: a word with its start in the slice's text, and a word with its length. */
export const REFERENCE_BYTES = 8;
/** A decimal has 128 bits in the file. */
export const DECIMAL_BYTES = 16;

// The encodings, numbered as in parquet.thrift.
export const PLAIN = 0;
export const RLE = 3;
export const DELTA_BINARY_PACKED = 5;
export const RLE_DICTIONARY = 8;

/** Text in statistics is cut to this length. */
export const MOST_BOUND_BYTES = 64;

// A summary has what the footer says about a column chunk, in 32-bit words and then the two bounds.
export const SUMMARY_ENCODING = 0;
export const SUMMARY_NULLS = 4;
export const SUMMARY_NANS = 8;
/** The size in the file of the dictionary page, or 0. */
export const SUMMARY_DICTIONARY_BYTES = 12;
export const SUMMARY_STORED_BYTES = 16;
export const SUMMARY_UNCOMPRESSED_BYTES = 20;
/** The BOUNDS_ flags. */
export const SUMMARY_BOUNDS = 24;
export const SUMMARY_MIN_LENGTH = 28;
export const SUMMARY_MAX_LENGTH = 32;
export const SUMMARY_MIN = 36;
export const SUMMARY_MAX = SUMMARY_MIN + MOST_BOUND_BYTES;
export const SUMMARY_BYTES = SUMMARY_MAX + MOST_BOUND_BYTES;

export const BOUNDS_KNOWN = 1;
export const BOUNDS_MIN_CUT = 2;
export const BOUNDS_MAX_CUT = 4;

// The size of the workspace in which a chunk is encoded. assembly/write/parquet/chunk.ts divides it.
export const WORKSPACE_FIXED_BYTES = 260 * 1024;
export const WORKSPACE_ROW_BYTES = 22;
/** The encoder works in whole vectors, so it may touch this much beyond what it reads or writes. */
export const PARQUET_MARGIN = 64;
