// The scanners of logs.
export { scanAccessLog } from "../scan/access-log";
export { respellNumbers, scanJsonLines } from "../scan/json-lines";
export { beginLog, endPrefixedLines } from "../scan/log-rows";
export { scanLogfmt } from "../scan/logfmt";
export { scanW3c } from "../scan/w3c";
