import * as apache from "apache-arrow";
import * as core from "numlane";
import * as arrow from "numlane/arrow";
import { checkArrow, checkCore } from "./checks.cjs";

export default {
  test() {
    checkCore(core);
    checkArrow(core, arrow, apache);
    console.log("passed");
  },
};
