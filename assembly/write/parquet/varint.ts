// The integers of variable length that Thrift, Snappy and Parquet's encodings share. Each returns the end of its bytes.

/** Seven bits a byte, the lowest first. The top bit says that more follow. */
export function putVarint(out: usize, value: u64): usize {
  let at = out;
  let rest = value;
  for (; rest > 127; rest >>= 7) store<u8>(at++, u32(rest) | 128);
  store<u8>(at, u32(rest));
  return at + 1;
}

/** Numbers 0, -1, 1, -2 and so on in turn, so that small negative values are short too. */
export function putZigzag(out: usize, value: i64): usize {
  return putVarint(out, u64((value << 1) ^ (value >> 63)));
}
