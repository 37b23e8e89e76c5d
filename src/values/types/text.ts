// Text: packed strings, or codes for the entries of a dictionary.
import { describe } from "./descriptor.js";

/** Strings packed as Arrow packs them: string `i` is `bytes[offsets[i]]` up to `bytes[offsets[i + 1]]`. */
export interface PackedStrings {
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
}

export const TEXT_TYPES = {
  string: describe<"text", PackedStrings, string>({
    kind: "text",
    convert: (kernel, { befores, ends, count, scratch, textBytes }) =>
      kernel.convertStrings(befores, ends, count, scratch, textBytes),
    arrowType: (arrow) => new arrow.Utf8(),
    sqlType: () => "TEXT",
  }),
  category: describe<"text", Int32Array, string>({
    kind: "text",
    array: Int32Array,
    hasDictionary: true,
    convert: (kernel, { befores, ends, count, dictionary }) =>
      kernel.convertCategories(befores, ends, count, dictionary),
    arrowType: (arrow) => new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()),
    sqlType: () => "TEXT",
  }),
};
