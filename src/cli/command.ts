// Reads the arguments, runs the subcommand, and ends the process.
import { readFileSync } from "node:fs";
import { messageOf } from "../base/advice.js";
import { type Invocation, readArguments } from "./arguments.js";
import { check } from "./commands/check.js";
import { head } from "./commands/head.js";
import { plan } from "./commands/plan.js";
import { schema } from "./commands/schema.js";
import { stats } from "./commands/stats.js";
import { withFlags } from "./flag-wording.js";
import { helpText } from "./help.js";
import { terminalWidth } from "./layout.js";
import { clearProgress, warn, write } from "./terminal.js";

// Only these two need the writers. Loading the small subcommands on demand too would cost as much in files as it saves.
const convert = async (invocation: Invocation): Promise<void> =>
  (await import("./commands/convert.js")).convert(invocation);
const group = async (invocation: Invocation): Promise<void> => (await import("./commands/group.js")).group(invocation);

const COMMANDS = { head, stats, group, check, schema, convert, plan };

function fail(error: NodeJS.ErrnoException): never {
  // Whoever reads the output, such as head, has seen enough.
  if (error.code === "EPIPE") process.exit();
  warn(`numlane: ${withFlags(messageOf(error)).replaceAll("\n", " ")}`);
  process.exit(2);
}

async function flushed(stream: NodeJS.WriteStream): Promise<void> {
  if (stream.writableLength > 0) await new Promise((resolve) => stream.write("", resolve));
  if (stream.errored) throw stream.errored;
}

async function main(): Promise<void> {
  const invocation = readArguments(process.argv.slice(2));
  if (invocation === "help") return write(helpText(terminalWidth()));
  if (invocation === "version") {
    return write(`${JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version}\n`);
  }
  await COMMANDS[invocation.command](invocation);
  clearProgress();
  // A command that stops early, as under --max-rows, may leave a read waiting for a silent pipe.
  await Promise.all([process.stdout, process.stderr].map(flushed));
  process.exit();
}

process.stdout.on("error", fail);
main().catch(fail);
