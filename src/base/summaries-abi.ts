// The constants of summaries that both languages read.

// A window's totals, as byte offsets of 64-bit values. The sum of floats is HIGH + LOW, that of 64-bit integers
// HIGH * 2^32 + LOW, and that of 32-bit integers LOW.
export const TOTAL_MIN = 0;
export const TOTAL_MAX = 8;
export const TOTAL_HIGH = 16;
export const TOTAL_LOW = 24;
export const TOTALS_BYTES = 32;

/** The bits of a bucket's key: enough for a double's sign, its exponent and 8 bits of its fraction. */
export const KEY_BITS = 20;
