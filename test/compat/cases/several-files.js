// Several files as one table. Each file here settles its own reading, so none depends on what the others show.
import { gzipSync } from "node:zlib";
import { joinedOutcome, tableOutcome } from "../outcome.js";
import { PRINTS, since, writeFiles } from "./kinds.js";
import { FULL, LARGE, LARGE_CSV, LOGS, REPORT, SALES } from "./samples.js";

const numbered = (contents) => Object.fromEntries(contents.map((content, at) => [`part${at + 1}.txt`, content]));
const QTY = { types: { qty: "int8" } };
const TWO_SALES = [SALES, "qty,city,price\n300,Bern,1.25\n4,Graz,2.00\n"];

const filesCase = (name, contents, options) => ({
  name: `several files ${name}`,
  input: { options, contents },
  run: async ({ node, file }) => tableOutcome(await node.readTable(writeFiles(file, numbered(contents)), options)),
});

const filesCommandCase = (name, flags, read) => ({
  name: `command ${name} of several files`,
  input: { flags, contents: TWO_SALES },
  run: async ({ command, file }) => {
    const files = numbered(TWO_SALES);
    writeFiles(file, files);
    const { status, stdout } = await command([name, ...Object.keys(files), "--types", "qty=int8", ...flags]);
    return { status, stdout: read(stdout) };
  },
});

export const SEVERAL_FILE_CASES = since(2, [
  filesCase("in a list of one", [SALES]),
  filesCase("with columns in another order", TWO_SALES, QTY),
  filesCase("with a failure thrown", TWO_SALES.toReversed(), { ...QTY, onError: "throw" }),
  filesCase("with a row limit", TWO_SALES, { ...QTY, maxRows: 4, columns: ["qty", "city"] }),
  filesCase("with other columns and dialects", ["id,note\n1,a\n", REPORT]),
  filesCase("with types that widen", ["a,b,c\n1,1,1.50\n", "a,b,c\n2.5,9007199254740993,x\n"]),
  filesCase("with one dictionary", TWO_SALES, { types: { city: "category", price: "decimal", qty: "string" } }),
  filesCase("with an empty one", ["", SALES, "city,price,qty\n"]),
  filesCase("with a packed log", [LOGS.combined, gzipSync(LOGS.combined)]),
  filesCase("of keyed logs", [LOGS.jsonl, LOGS.logfmt]),
  filesCase("that each show a date order", ["d,p\n25/02/2024,5%\n", "d,p\n02/26/2024,7%\n"], FULL),
  filesCase("on two threads", [LARGE_CSV, LARGE_CSV], { ...LARGE, threads: 2, columns: ["id", "city", "qty"] }),
  filesCase("in an empty list", []),
  {
    name: "several files as a stream",
    input: TWO_SALES,
    run: ({ node, file }) => joinedOutcome(node.readTableStream(writeFiles(file, numbered(TWO_SALES)), QTY)),
  },
  {
    name: "several files of which one does not exist",
    run: ({ node, file, path }) => node.readTable([file(SALES), path("absent.csv")]),
  },
  filesCommandCase("stats", ["--json"], PRINTS.json),
  filesCommandCase("check", [], PRINTS.places),
  filesCommandCase("convert", ["--to", "jsonl"], PRINTS.text),
  filesCommandCase("group", ["--by", "city", "--stats", "price=sum", "--to", "jsonl"], PRINTS.text),
  filesCommandCase("plan", ["--parts", "2"], PRINTS.text),
]);
