// Inputs that are already cut into tokens.

import { encodeTransient, writeUtf8 } from "../base/utf8.js";
import { bytesOf } from "./transcoder.js";

/** Tokens packed as Arrow packs them: n + 1 offsets into `bytes`. */
export interface PackedTokens {
  readonly bytes: Uint8Array;
  readonly offsets: ArrayLike<number> | ArrayLike<bigint>;
}

export interface TokenList {
  readonly bytes: Uint8Array;
  readonly offsets: ArrayLike<number>;
}

export function packStrings(tokens: readonly unknown[]): TokenList {
  const offsets = tokens.length < 1024 ? new Array<number>(tokens.length + 1) : new Uint32Array(tokens.length + 1);
  offsets[0] = 0;
  let length = 0;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] ?? "";
    if (typeof token !== "string") throw new TypeError(`the input's element ${index} is not a string or null`);
    length += token.length;
    offsets[index + 1] = length;
  }
  const ascii = length < 2 ** 28 ? encodeTransient(tokens.join("")) : undefined;
  if (ascii?.length === length) return { bytes: ascii, offsets };

  const bytes = new Uint8Array(length * 3);
  for (let index = 0; index < tokens.length; index++) {
    offsets[index + 1] = writeUtf8((tokens[index] as string | null) ?? "", bytes, offsets[index]);
  }
  return { bytes, offsets };
}

export function checkPacked(packed: PackedTokens): TokenList {
  const bytes = bytesOf(packed.bytes);
  if (bytes === undefined) throw new TypeError("the input's bytes must be a Uint8Array");
  if (typeof packed.offsets?.length !== "number") throw new TypeError("the input's offsets must be an array");
  const offsets = (
    typeof packed.offsets[0] === "bigint"
      ? Float64Array.from(packed.offsets as ArrayLike<bigint>, Number)
      : packed.offsets
  ) as ArrayLike<number>;
  for (let index = 0, previous = 0; index < offsets.length; previous = offsets[index++]) {
    const offset = offsets[index];
    if (!(Number.isInteger(offset) && offset >= previous && offset <= bytes.length)) {
      throw new RangeError(`offsets[${index}] is ${offset}, but offsets must rise from 0 to at most ${bytes.length}`);
    }
  }
  return { bytes, offsets };
}
