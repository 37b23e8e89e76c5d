// From a code page with one byte for each character to UTF-8.

/** Writes one character, and up to three bytes too many. Returns where the next goes. */
function put(to: usize, table: usize, byte: u32): usize {
  const entry = load<u32>(table + (byte << 2));
  store<u32>(to, entry);
  return to + (entry >> 24);
}

/**
 * Writes the text in [start, end) at `target` as UTF-8, and returns where that ends. `table` has a word for each
 * byte: its UTF-8, with the length in the top byte.
 */
export function expandCodePage(start: usize, end: usize, table: usize, target: usize): usize {
  let at = start;
  let to = target;
  while (at + 16 <= end) {
    const bytes = v128.load(at);
    const high = i8x16.bitmask(bytes);
    v128.store(to, bytes);
    if (high === 0) {
      at += 16;
      to += 16;
    } else if (popcnt(high) <= 2) {
      const plain = ctz(high);
      to = put(to + plain, table, load<u8>(at + plain));
      at += plain + 1;
    } else {
      for (const stop = at + 16; at < stop; at++) to = put(to, table, load<u8>(at));
    }
  }
  for (; at < end; at++) to = put(to, table, load<u8>(at));
  return to;
}
