// The kernel comes in pieces that share one memory, so that a program loads and compiles only what it uses.
import { BYTES_BY_RANK_BASE64, CORE_PACKED, UNPACKER_BASE64 } from "./binary.generated.js";

/** One of the files in assembly/pieces. `Exports` is what it adds to the kernel's calls. */
export interface Piece<Exports> {
  readonly name: string;
  /** Its code, as scripts/pack-kernel.js writes it. */
  readonly packed: string;
  /** Never set: it carries the type. */
  readonly exports?: Exports;
}

export const CORE: Piece<unknown> = { name: "core", packed: CORE_PACKED };

/** By piece. After `init(module)`, the core has all that the others do. */
export const compiled = { pieces: new Map<string, WebAssembly.Module>(), isWhole: false };

const bytesOf = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  const needsSimd = "numlane needs WebAssembly with SIMD, which this runtime does not support";
  if (typeof WebAssembly !== "object") throw new Error(needsSimd);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    if (!WebAssembly.validate(bytes)) throw new Error(needsSimd, { cause });
    const advice = 'allow "wasm-unsafe-eval", or pass the module "numlane/kernel.wasm" to init()';
    throw new Error(`numlane could not compile its WebAssembly SIMD kernel here: ${advice}`, { cause });
  }
}

interface Unpacker {
  readonly memory: WebAssembly.Memory;
  unpack(end: number): number;
}

let unpacker: Unpacker | undefined;

/** A loop in JavaScript would take milliseconds, as it has not been optimised yet. */
function unpack(packed: string): Uint8Array<ArrayBuffer> {
  if (unpacker === undefined) {
    const module = compile(bytesOf(UNPACKER_BASE64));
    unpacker = new WebAssembly.Instance(module).exports as unknown as Unpacker;
    new Uint8Array(unpacker.memory.buffer).set(bytesOf(BYTES_BY_RANK_BASE64));
  }
  const text = new Uint8Array(unpacker.memory.buffer, 256);
  const end = unpacker.unpack(256 + new TextEncoder().encodeInto(packed, text).written);
  return text.subarray(0, end - 256);
}

export function moduleOf({ name, packed }: Piece<unknown>): WebAssembly.Module {
  const module = compiled.pieces.get(name) ?? compile(unpack(packed));
  compiled.pieces.set(name, module);
  return module;
}

/**
 * Compiles the kernel now instead of on first use. On hosts that forbid compiling from bytes, pass
 * `numlane/kernel.wasm` as a compiled module.
 */
export function init(module?: WebAssembly.Module): void {
  if (module === undefined) {
    moduleOf(CORE);
    return;
  }
  const isKernel =
    module instanceof WebAssembly.Module &&
    WebAssembly.Module.exports(module).some(({ name }) => name === "scanTokens");
  if (!isKernel) throw new TypeError('init takes a WebAssembly.Module compiled from "numlane/kernel.wasm"');
  compiled.pieces.set(CORE.name, module);
  compiled.isWhole = true;
}
