// The kernel comes in pieces that share one memory, so that a program loads and compiles only what it uses.
import { CORE_BASE64 } from "./binary.generated.js";

/** One of the files in assembly/pieces. `Exports` is what it adds to the kernel's calls. */
export interface Piece<Exports> {
  readonly name: string;
  readonly base64: string;
  /** Never set: it carries the type. */
  readonly exports?: Exports;
}

export const CORE: Piece<unknown> = { name: "core", base64: CORE_BASE64 };

/** By piece. After `init(module)`, the core has all that the others do. */
export const compiled = { pieces: new Map<string, WebAssembly.Module>(), isWhole: false };

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  // Node's atob takes milliseconds over this much text.
  if (typeof globalThis.Buffer === "function") return globalThis.Buffer.from(base64, "base64");
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

function compile(base64: string): WebAssembly.Module {
  const needsSimd = "numlane needs WebAssembly with SIMD, which this runtime does not support";
  if (typeof WebAssembly !== "object") throw new Error(needsSimd);
  const bytes = bytesOf(base64);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    if (!WebAssembly.validate(bytes)) throw new Error(needsSimd, { cause });
    const advice = 'allow "wasm-unsafe-eval", or pass the module "numlane/kernel.wasm" to init()';
    throw new Error(`numlane could not compile its WebAssembly SIMD kernel here: ${advice}`, { cause });
  }
}

export function moduleOf({ name, base64 }: Piece<unknown>): WebAssembly.Module {
  const module = compiled.pieces.get(name) ?? compile(base64);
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
