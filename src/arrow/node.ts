import { arrowLoader } from "../write/optional-packages.js";
import type * as entry from "./index.js";
import { arrowFile, arrowTable } from "./tables.js";

const load = arrowLoader();

export const toArrow: typeof entry.toArrow = (table) => arrowTable(load(), table);
export const toIPC: typeof entry.toIPC = (table) => arrowFile(load(), table);
