// What every reading needs: the runner of steps, the converters, the stages of columns, and the scanner of token lists.
export * from "../code-page";
export { readLongIntegers } from "../convert/long-integers";
export { dictionaryCode, rehashDictionary } from "../dictionary";
export { BASE as base } from "../memory";
export { countLines } from "../scan/positions";
export { cutTokenList, useTokens } from "../scan/tokens";
export * from "../steps/convert";
export * from "../steps/run";
export * from "../steps/stage";
export * from "../steps/windows";
export { isUtf8 } from "../utf8";
