// Compiles the kernel whole, and each of its pieces for embedding. A compiled module is cached until its sources
// change.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bytesByRank, pack, roomToUnpack } from "./pack-kernel.js";

const CACHE = "node_modules/.cache/numlane";
/** The room that `PIECE_SLOT_BYTES`, `UNPACKING` and `UNPACKING_BYTES` in src/base/abi.ts leave for the pieces. */
const [SLOT_BYTES, MOST_PIECES, MOST_PACKED_BYTES] = [65536, 6, 2 * 65536 - 256];

/** The text of a file and of all that it imports. */
function sourcesOf(path, found = new Map()) {
  if (found.has(path)) return found;
  found.set(path, readFileSync(path, "utf8"));
  for (const [, name] of found.get(path).matchAll(/from "(\.[^"]+)"/g))
    sourcesOf(join(dirname(path), `${name}.ts`), found);
  return found;
}

async function compile(entry, flags) {
  const args = [entry, "--importMemory", "--zeroFilledMemory", ...flags, ...process.argv.slice(2)];
  const inputs = [
    args,
    ...sourcesOf(entry).values(),
    readFileSync("asconfig.json"),
    readFileSync("node_modules/assemblyscript/package.json"),
  ];
  const outFile = join(CACHE, `${createHash("sha256").update(inputs.join("\0")).digest("hex")}.wasm`);
  if (!existsSync(outFile)) {
    const { default: asc } = await import("assemblyscript/asc");
    const { error } = await asc.main([...args, "--outFile", outFile], { stderr: process.stderr });
    if (error) process.exit(1);
  }
  return readFileSync(outFile);
}

export async function buildKernel() {
  for (const folder of [CACHE, "dist"]) mkdirSync(folder, { recursive: true });
  const others = readdirSync("assembly/pieces")
    .map((file) => file.replace(".ts", ""))
    .filter((name) => name !== "core");
  const pieces = new Map();
  for (const [slot, name] of ["core", ...others].entries()) {
    // All pieces work in one memory, and each has its tables in a slot of it.
    const flags = slot === 0 ? ["--importTable"] : ["--memoryBase", String(slot * SLOT_BYTES)];
    pieces.set(name, await compile(`assembly/pieces/${name}.ts`, flags));
  }
  const byRank = bytesByRank(pieces.values());
  const constants = [
    ["UNPACKER_BASE64", (await compile("assembly/unpack.ts", [])).toString("base64")],
    ["BYTES_BY_RANK_BASE64", byRank.toString("base64")],
    ...[...pieces].map(([name, binary]) => [`${name.toUpperCase()}_PACKED`, pack(binary, byRank)]),
  ];
  if (pieces.size > MOST_PIECES || constants.some(([, text]) => roomToUnpack(text) > MOST_PACKED_BYTES))
    throw new RangeError("the kernel's pieces have outgrown their room at the start of its memory");
  const lines = constants.map(([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`);
  writeFileSync("src/kernel/binary.generated.ts", `// Written by scripts/build-kernel.js.\n${lines.join("")}`);
  writeFileSync("dist/kernel.wasm", await compile("assembly/index.ts", ["--importTable"]));
}
