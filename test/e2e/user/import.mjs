import * as apache from "apache-arrow";
import * as core from "numlane";
import * as arrow from "numlane/arrow";
import * as files from "numlane/node";
import { checkArrow, checkCore, checkFiles } from "./checks.cjs";

checkCore(core);
checkArrow(core, arrow, apache);
checkFiles(core, files, JSON.parse(process.argv[2]), "large.parquet").then(() => console.log("passed"));
