// Cells as JSON Lines and CSV.
export { writeFloats } from "../write/floats";
export { writeBooleans, writeDecimals, writeIntegers } from "../write/integers";
export { joinRows, writeNulls } from "../write/rows";
export { countSpecials, unpackCategories, writeTexts } from "../write/texts";
export { writeDurations, writeTimestamps } from "../write/times";
