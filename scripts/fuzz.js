// Runs the fuzz tests for longer than npm test and test:slow do, from a seed of the caller's choice.
import { spawnSync } from "node:child_process";
import { parseArgs } from "node:util";

const options = {
  scale: { type: "string", default: "15" },
  seed: { type: "string", default: String(Date.now() % 1e9) },
  stride: { type: "string", default: "4001" },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const { scale, seed, stride } = values;
console.log(`${scale} times the usual cases from seed ${seed}, and float32 with a stride of ${stride}`);
const env = { ...process.env, FUZZ_SCALE: scale, FUZZ_SEED: seed, FLOAT32_STRIDE: stride };
const files = positionals.length > 0 ? positionals : ["test/fuzz", "test/grammar/floats", "test/intl-numbers"];
const args = ["node_modules/vitest/vitest.mjs", "run", ...files];
process.exitCode = spawnSync(process.execPath, args, { env, stdio: "inherit" }).status ?? 1;
