// The kinds of case that several lists share.
import { columnOutcome, compact, digest, joinedOutcome, tableOutcome } from "../outcome.js";

/** Cases of what an earlier release does not have. */
export const since = (release, cases) => cases.map((one) => ({ ...one, since: release }));

/** Writes files, given by name, into the case's folder, and gives their paths. */
export const writeFiles = (file, files) => Object.entries(files).map(([name, content]) => file(content, name));

export const tokenCase = (name, input, type, options) => ({
  name,
  input: { type, options, input },
  run: ({ core }) => columnOutcome(core.parse(input, type, options)),
});

/** A list is read as lines, and each token alone. */
export const listCase = (name, tokens, type, options) => ({
  name,
  input: { type, options, tokens },
  run: ({ core }) => ({
    ...columnOutcome(core.parse(tokens.join("\n"), type, options)),
    alone: digest(tokens.map((token) => core.tryParse(token, type, options))),
  }),
});

export const optionCases = (option, values, tokens, types, others) =>
  values.flatMap((value) =>
    types.map((type) => listCase(`${type} with ${option} ${value}`, tokens, type, { [option]: value, ...others })),
  );

export const callCase = (name, act) => ({ name, input: String(act), run: ({ core }) => act(core) });

export const tableCase = (name, input, options) => ({
  name,
  input: { options, input },
  run: ({ core }) => tableOutcome(core.parseTable(input, options)),
});

export const fileCase = (name, input, options) => ({
  name,
  input: { options, input },
  run: async ({ node, file }) => tableOutcome(await node.readTable(file(input), options)),
});

export const readSplits = async (node, path, splits) =>
  joinedOutcome(await Promise.all(splits.map((split) => node.readTable(path, split))));

export const splitCase = (name, input, count, options) => ({
  name,
  input: { count, options, input },
  run: async ({ node, file }) => {
    const path = file(input);
    return readSplits(node, path, await node.planSplits(path, count, options));
  },
});

/** Ways to read what a command prints. Text for people is left out. */
export const PRINTS = {
  prose: (stdout) => stdout.length > 0,
  text: (stdout) => compact(String(stdout)),
  json: (stdout) => JSON.parse(stdout),
  jsonLines: (stdout) =>
    String(stdout)
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line)),
  places: (stdout) => String(stdout).match(/^[^:\n]+:\d+:/gm),
};

/** The input is both the file `data.txt` and standard input. Arguments are a list, or text to cut at spaces. */
export const commandCase = (name, args, input, read = PRINTS.text) => ({
  name: `command ${name}`,
  input: { args, input },
  run: async ({ command, file }) => {
    file(input);
    const { status, stdout } = await command(Array.isArray(args) ? args : args.split(" "), input);
    return status === 0 || status === 1 ? { status, stdout: read(stdout) } : { status };
  },
});
