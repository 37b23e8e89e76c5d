import { describe, expect, test } from "vitest";
import { parseTable, parseTableStream } from "../../src/index.ts";
import { bytes, collect, cutEvery, joinedOutcomes, tableOutcomes } from "../support/helpers.js";

const STATED = { delimiter: ",", quote: '"', escape: null, header: ["a", "b", "c"], skipRows: 0, types: "string" };
const stated = (text, options) => parseTable(text, { ...STATED, ...options });
const middle = (text, options) => tableOutcomes(stated(text, options)).b;

describe("in a stated dialect,", () => {
  test.each([
    ['1,"say \\"hi\\"",5', 'say "hi"'],
    ["1,x\\,y\\\\,5", "x,y\\"],
    ["1,x\\\r\ny,5", "x\r\ny"],
    ["1,C:\\tmp\\N,5", "C:\\tmp\\N"],
    ['1,"x""y",5\\', 'x"y'],
  ])("the backslashes in %j give the cell %j", (text, cell) => expect(middle(text, { escape: "\\" })).toEqual([cell]));

  test("a comment that ends in a backslash takes no row", () => {
    expect(middle("1,x,2\n# C:\\\n3,y,4\n", { escape: "\\", comment: "#" })).toEqual(["x", "y"]);
  });

  test.each(["::", "¦", ", ", "||", "<=>=<=>="])("the delimiter %j cuts fields, but not inside quotes", (delimiter) => {
    const text = [1, `"x${delimiter}y"`, "3\n4", delimiter[0] === "¦" ? "©" : "z", 6].join(delimiter);
    expect(middle(text, { delimiter })).toEqual([`x${delimiter}y`, delimiter === "¦" ? "©" : "z"]);
  });

  test.each([
    { escape: '"' },
    { escape: "," },
    { escape: " " },
    { delimiter: '","' },
    { delimiter: "\\t", escape: "\\" },
  ])("the clash in %j is refused", (options) => expect(() => stated("1,2,3", options)).toThrow(RangeError));
});

describe("among the rows of data,", () => {
  test.each([
    ["id,price,qty,note\n1,950,2,\n2,1,200,3,\n3,80,4,", "qty", [2, "!row", 4]],
    ["x,y\n1,2,\n3,4,", "y", [2, 4]],
    ['a;b\n1;2;"\n"\n3;4;"\n"', "b", [2, 4]],
  ])("the empty extra fields in %j leave column %j as %j", (text, name, cells) =>
    expect(tableOutcomes(parseTable(text))[name]).toEqual(cells),
  );

  test.each(["", "\ufeff"])("a repeated header is skipped (after %j)", (mark) => {
    const table = parseTable(`id,v\n1,2.5\n${mark}id,v\n2,3.5`);
    expect(tableOutcomes(table)).toEqual({ id: [1, 2], v: [2.5, 3.5] });
    expect(table.notes.join()).toMatch(/Line 3 repeats the header/);
  });
});

describe("a lost quote", () => {
  test.each([
    ['1,"x,5\n2,y,6\n3,z,7\n', ["!syntax", "y", "z"], "1 line;"],
    ['1,"x,5\n2,y,6\n3,"z\nz",7\n', ["!syntax", "y", "z\nz"], "1 line;"],
    ['1,"x\nx,5\n2,"y",6\n', ["!syntax", "y"], "2 lines"],
    ['1,"some\nplain\nwords\n', ["!syntax"], "3 lines"],
  ])("takes no sound row in %j, however it is cut", async (text, cells, taken) => {
    expect(middle(text)).toEqual(cells);
    expect(stated(text).problems[0].message).toContain(taken);
    for (let size = 1; size < text.length; size++) {
      expect(joinedOutcomes(await collect(parseTableStream(cutEvery(bytes(text), size), STATED))).b).toEqual(cells);
    }
  });

  test("in every other row fails only those rows", () => {
    expect(middle('1,"x,5\n2,"y",6\n'.repeat(5000), { maxProblems: Infinity }).join()).toBe(
      Array(5000).fill("!syntax,y").join(),
    );
  });

  test.each([
    ['1,"Open,5\n2,plain,6\n3,Pipe 12",7\n', /Line 1 .*like rows.*quote: null/],
    ['1,Hat,"warm, dry"\n2,Cap"light, thin"\n', /Line 2 .*may be lost/],
    ['2,light, thin"\n', /Line 1 .*may be lost/],
    ['1,"Main St, 5\nOslo, Norway",7\n', /^$/],
    ['1,9" pan,5\'10"\n2,say "hi" now,say "hi"\n', /^$/],
  ])("gets a note only where the quotes look out of place, as judged in %j", (text, note) =>
    expect(stated(text).notes.join()).toMatch(note),
  );
});

test.each([
  ["1,2,5,x", /unquoted delimiter.*decimal/],
  ["1,xy", /delimiter may be lost$/],
  ["Total,3", /skipFooter/],
  ["```", /skipFooter/],
  ["__________", /skipFooter/],
  ['1,x, y",3', /quote may be lost/],
])("the ragged row %j names its cause, and no padding", (line, cause) => {
  const [{ message }] = stated(`1,2,3\n${line}\n`).problems;
  expect(message).toMatch(cause);
  expect(message).not.toContain("keep");
});
