// Text: packed strings, or codes for the entries of a dictionary.
import { CONVERT_CATEGORIES, CONVERT_STRINGS } from "../../base/steps-abi.js";
import { describe } from "./descriptor.js";

/** Strings packed as Arrow packs them: string `i` is `bytes[offsets[i]]` up to `bytes[offsets[i + 1]]`. */
export interface PackedStrings {
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
}

export const TEXT_TYPES = {
  string: describe<"text", PackedStrings, string>({
    kind: "text",
    converter: () => [CONVERT_STRINGS, 0, 0, 0],
    arrowType: (arrow) => new arrow.Utf8(),
    sqlType: () => "TEXT",
  }),
  category: describe<"text", Int32Array, string>({
    kind: "text",
    array: Int32Array,
    hasDictionary: true,
    converter: ({ dictionary }) => [CONVERT_CATEGORIES, dictionary, 0, 0],
    arrowType: (arrow) => new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()),
    sqlType: () => "TEXT",
  }),
};
