const core = require("numlane");
const { checkArrow, checkCore, checkTokens } = require("./checks.cjs");

checkTokens(require("numlane/tokens"), core);
checkCore(core);
checkArrow(core, require("numlane/arrow"), require("apache-arrow"));
Promise.all([import("numlane"), import("numlane/node")]).then(([{ parse }, { readTable }]) => {
  const isOneCopy = parse === core.parse && readTable === require("numlane/node").readTable;
  console.log(isOneCopy ? "passed" : "two copies");
});
