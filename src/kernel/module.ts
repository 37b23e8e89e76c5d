// The kernel comes in pieces that share one memory, so that a program loads and compiles only what it uses.

import { UNPACKING, UNPACKING_BYTES } from "../base/abi.js";
import type { KernelExports } from "../base/kernel-calls.js";
import { BYTES_BY_RANK_BASE64, CORE_PACKED, UNPACKER_BASE64 } from "./binary.generated.js";

/** One of the files in assembly/pieces. `Exports` is what it adds to the kernel's calls. */
export interface Piece<Exports> {
  readonly name: string;
  /** Its code, as scripts/pack-kernel.js writes it. */
  readonly packed: string;
  /** Never set: it carries the type. */
  readonly exports?: Exports;
}

export const PAGE_BYTES = 65536;

export const CORE: Piece<KernelExports> = { name: "core", packed: CORE_PACKED };

/**
 * The compiled modules, by the name of the piece. `isWhole` is set by `init(module)`, whose one module has every piece.
 */
export const compiled = { pieces: new Map<string, WebAssembly.Module>(), isWhole: false };

const fromBase64 = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

const NEEDS_SIMD = "numlane needs WebAssembly with SIMD, which this runtime does not support";

function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    if (!WebAssembly.validate(bytes)) throw new Error(NEEDS_SIMD, { cause });
    const advice = 'allow "wasm-unsafe-eval", or pass the module "numlane/kernel.wasm" to init()';
    throw new Error(`numlane could not compile its WebAssembly SIMD kernel here: ${advice}`, { cause });
  }
}

/** Each memory reserves about 10 GB of address space, so a kernel has just one, for all its pieces. */
export function createMemory(size: number): WebAssembly.Memory {
  if (typeof WebAssembly !== "object") throw new Error(NEEDS_SIMD);
  return new WebAssembly.Memory({ initial: Math.ceil(size / PAGE_BYTES) });
}

/** What assembly/unpack.ts exports. */
type UnpackerExports = { unpack(code: number, locals: number): number };

let unpacker: { readonly module: WebAssembly.Module; readonly ranks: Uint8Array } | undefined;

/**
 * Turns a piece's embedded text back into its code. A tiny WebAssembly module does that, as a loop in JavaScript that
 * is not yet optimised would take milliseconds.
 */
function unpack(packed: string, memory: WebAssembly.Memory): Uint8Array<ArrayBuffer> {
  unpacker ??= { module: compile(fromBase64(UNPACKER_BASE64)), ranks: fromBase64(BYTES_BY_RANK_BASE64) };
  const { module, ranks } = unpacker;
  const call = new WebAssembly.Instance(module, { env: { memory } }).exports as UnpackerExports;
  const start = UNPACKING + UNPACKING_BYTES - packed.length;
  const bytes = new Uint8Array(memory.buffer);
  bytes.set(ranks, UNPACKING);
  new TextEncoder().encodeInto(packed, bytes.subarray(start, start + packed.length));
  return bytes.subarray(UNPACKING + ranks.length, call.unpack(start, start + packed.indexOf("\t") + 1));
}

/** What all pieces of one kernel share. */
export type Environment = {
  readonly memory: WebAssembly.Memory;
  /** The functions that are steps. */
  readonly table: WebAssembly.Table;
  callHandler(handler: number, first: number, second: number): number;
};

/** The calls of a piece. The piece is compiled once. */
export function instantiate<Exports>({ name, packed }: Piece<Exports>, env: Environment): Exports {
  const module = compiled.pieces.get(name) ?? compile(unpack(packed, env.memory));
  compiled.pieces.set(name, module);
  return new WebAssembly.Instance(module, { env }).exports as Exports;
}
