import * as apache from "apache-arrow";
import * as core from "numlane";
import * as arrow from "numlane/arrow";
import * as tokens from "numlane/tokens";
import { checkArrow, checkCore, checkTokens } from "./checks.cjs";

export default {
  test() {
    checkTokens(tokens, core);
    checkCore(core);
    checkArrow(core, arrow, apache);
    console.log("passed");
  },
};
