import * as apache from "apache-arrow";
import * as core from "numlane";
import * as arrow from "numlane/arrow";
import * as files from "numlane/node";
import * as tokens from "numlane/tokens";
import { checkArrow, checkCore, checkFiles, checkTokens } from "./checks.cjs";

checkTokens(tokens, core);
checkCore(core);
checkArrow(core, arrow, apache);
checkFiles(core, files, JSON.parse(process.argv[2]), "large.parquet").then(() => console.log("passed"));
