import { parse } from "numlane/tokens";

export default {
  test() {
    console.log(parse("7", "int8").get(0) === 7 ? "passed" : "misread");
  },
};
