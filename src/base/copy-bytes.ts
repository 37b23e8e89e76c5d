// Deno's Buffer is written in JavaScript, and a bundler may supply one that is too.
const versions = globalThis.process?.versions;
const fill = versions?.node && !("deno" in versions) ? globalThis.Buffer?.prototype.fill : undefined;
const MIN_FILLED = 1024;

/**
 * `target.set(source, at)`. To or from shared memory, V8 does that a byte or a word at a time, up to twenty times
 * slower than `memcpy`, which Node's `fill` uses for a pattern as long as its range.
 */
export function copyBytes(source: Uint8Array, target: Uint8Array, at: number): void {
  if (fill === undefined || source.length < MIN_FILLED) target.set(source, at);
  else fill.call(target, source, at, at + source.length);
}
