// A message is an array of phrases. TypeScript lets any value into a plain template, where it would print as
// "[object Object]", and most messages are for faults too rare for a test of their own.
import { join } from "node:path";
import { SyntaxKind } from "typescript/ast";
import { isBinaryExpression, isTaggedTemplateExpression, isTemplateSpan } from "typescript/ast/is";
import { API } from "typescript/sync";
import { expect, test } from "vitest";
import { ROOT, saved } from "./support/files.js";

const JOINING = [SyntaxKind.PlusToken, SyntaxKind.PlusEqualsToken];

/** The expressions of a file that a plain template or a + turns into text. */
function printedIn(node, found = []) {
  if (isTemplateSpan(node) && !isTaggedTemplateExpression(node.parent.parent)) found.push(node.expression);
  if (isBinaryExpression(node) && JOINING.includes(node.operatorToken.kind)) found.push(node.left, node.right);
  node.forEachChild((child) => void printedIn(child, found));
  return found;
}

test("no message is put into a plain template or joined with +", () => {
  const advice = JSON.stringify(join(ROOT, "src/base/advice.js"));
  const faulty = saved("faulty.mts", `import { option } from ${advice};\nexport const text = \`set \${option("a")}\`;`);
  const api = new API({ cwd: ROOT });
  try {
    const { fileNames } = api.parseConfigFile(join(ROOT, "tsconfig.json"));
    const files = [faulty, ...fileNames];
    const program = api.createProgram(files, { strict: true, lib: ["lib.es2024.d.ts"] });
    const { checker } = program.getProject();
    const misused = files.flatMap((file) => {
      const printed = printedIn(program.getSourceFile(file));
      const types = checker.getTypeAtLocation(printed);
      return printed
        .filter((_, at) => /\b(?:Message|Phrase)\b/.test(checker.typeToString(types[at])))
        .map((node) => `${file}: ${node.getText()}`);
    });
    expect(misused).toEqual([`${faulty}: option("a")`]);
  } finally {
    api.close();
  }
});
