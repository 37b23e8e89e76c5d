// The library ships in a few large files, which load fastest. A user's bundler can drop an unused module whole, but
// within one file it keeps every `const x = f()`, with all that it refers to, unless the call is marked as free of side
// effects.
import { parseAst } from "vite";

/** Whether a bundler sees by itself that evaluating the expression does nothing. */
function isInert(node) {
  if (node === null || /^(Literal|Identifier|(Arrow)?FunctionExpression)$/.test(node.type)) return true;
  if (node.type === "ClassExpression") return !node.body.body.some((member) => member.computed);
  if (node.type === "UnaryExpression") return node.argument.type === "Literal";
  if (node.type === "ArrayExpression") return node.elements.every(isInert);
  if (node.type !== "ObjectExpression") return false;
  return node.properties.every((each) => each.type === "Property" && !each.computed && isInert(each.value));
}

function marked(node, source) {
  const code = source.slice(node.start, node.end);
  const isPlainCall = node.callee?.type === "Identifier" && node.arguments.every(isInert);
  return isPlainCall ? `/*@__PURE__*/${code}` : `/*@__PURE__*/(()=>(${code}))()`;
}

/** `source` with every top-level initialiser marked, which is what `"sideEffects": false` promises of them. */
export function shakeable(source) {
  const initialisers = parseAst(source)
    .body.flatMap((statement) => statement.declarations ?? [])
    .map(({ init }) => init)
    .filter((init) => !isInert(init));
  let [result, at] = ["", 0];
  for (const node of initialisers) {
    result += source.slice(at, node.start) + marked(node, source);
    at = node.end;
  }
  return result + source.slice(at);
}
