import { arrowLoader } from "../write/optional-packages.js";
import type * as entry from "./index.js";
import { arrowTable } from "./vectors.js";

const load = arrowLoader();

export const toArrow: typeof entry.toArrow = (table) => arrowTable(load(), table);

export { toIPC } from "../write/arrow/writer.js";
