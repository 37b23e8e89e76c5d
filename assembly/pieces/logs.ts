// The scanners of logs.
export { scanAccessLog } from "../scan/access-log";
export { respellNumbers, scanJsonLines } from "../scan/json-lines";
export { beginLog } from "../scan/log-rows";
export { scanLogfmt } from "../scan/logfmt";
