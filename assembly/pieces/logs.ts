// The scanners of logs.
export { beginLog, endPrefixedLines } from "../scan/log-rows";
export * from "../scan/log-steps";
