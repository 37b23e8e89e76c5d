const core = require("numlane");
const { checkArrow, checkCore, checkFiles, checkTokens } = require("./checks.cjs");

// apache-arrow needs a TextDecoder, which jsdom hides.
const isJsdom = typeof window === "object";

test("tokens", () => checkTokens(require("numlane/tokens"), core));
test("text", () => checkCore(core));
test(
  "files",
  () => checkFiles(core, require("numlane/node"), JSON.parse(process.env.GROUPS), "large.parquet"),
  100_000,
);
if (!isJsdom) test("Arrow", () => checkArrow(core, require("numlane/arrow"), require("apache-arrow")));
