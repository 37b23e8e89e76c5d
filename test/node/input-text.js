import { openInput } from "../../src/node/inputs.js";

export const numbers = (count) => Array.from({ length: count }, (_, at) => `${(at * 7919) % 1_000_003}\n`).join("");

export async function joined(chunks) {
  const copies = [];
  for await (const chunk of chunks) copies.push(Buffer.from(chunk));
  return Buffer.concat(copies).toString();
}

export async function textIn(path) {
  const file = await openInput(path);
  return joined(file.text()).finally(() => file.close());
}
