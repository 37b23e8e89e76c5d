// What every reading needs: the converters, and the scanner of token lists.
export * from "../code-page";
export { markBlankCells } from "../convert/blanks";
export { convertBooleans } from "../convert/booleans";
export { convertDurations } from "../convert/durations";
export { fillEmptySlots } from "../convert/fill";
export { convertFloats } from "../convert/floats";
export { allExactAsDoubles, convertIntegers } from "../convert/integers";
export { readLongIntegers } from "../convert/long-integers";
export { convertCategories, convertStrings } from "../convert/text";
export { convertTimestamps } from "../convert/timestamps";
export { dictionaryCode, rehashDictionary } from "../dictionary";
export { BASE as base } from "../memory";
export { countLines } from "../scan/positions";
export { scanTokens } from "../scan/tokens";
export { isUtf8 } from "../utf8";
