import { numlane } from "../support/files.js";

export const SALES = "Sales\n\nid;price;city\n9007199254740993;19,75;Oslo\n2;x;Lima\n3;;Oslo\n4;3,50;\n";
export const DECLARED = ["sales.csv", "--types", "price=decimal"];
export const statsOf = (args, input) => JSON.parse(numlane(["stats", "--json", ...args], input).stdout);
