const core = require("numlane");
const { checkArrow, checkCore, checkFiles, checkTokens } = require("./checks.cjs");

// apache-arrow and parquet-wasm need a TextDecoder, which jsdom hides.
const isJsdom = typeof window === "object";
const output = isJsdom ? "large.arrow" : "large.parquet";

test("tokens", () => checkTokens(require("numlane/tokens"), core));
test("text", () => checkCore(core));
test("files", () => checkFiles(core, require("numlane/node"), JSON.parse(process.env.GROUPS), output), 100_000);
if (!isJsdom) test("Arrow", () => checkArrow(core, require("numlane/arrow"), require("apache-arrow")));
