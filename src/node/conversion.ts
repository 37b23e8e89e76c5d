// Writes a table in another format. The output has one schema, so it starts again if a late row widens a type.
import type { Findings } from "../decode/column-state.js";
import { withAbsentKeys } from "../formats/plan.js";
import type { Tally } from "../read/tally.js";
import { TYPES } from "../values/types.js";
import type { OutputSettings, Writer } from "../write/format.js";
import { outputFormat } from "../write/index.js";
import type { OutputPart } from "../write/sink.js";
import { WiderOutput } from "../write/wider-output.js";
import type { FileBatch } from "./file-batches.js";
import type { Inputs } from "./inputs.js";
import type { FileSettings } from "./options.js";
import type { OutputFile } from "./output-file.js";
import { RejectsWriter } from "./rejects.js";
import { type Joiner, readWhole, surveyTypes } from "./whole-file.js";

export type Destination = Pick<OutputFile, "write" | "canRestart" | "restart">;

export interface Conversion {
  /** They can be read again. */
  readonly inputs: Inputs;
  readonly options: FileSettings;
  readonly settings: OutputSettings;
  readonly output: Destination;
  readonly rejects: OutputFile | undefined;
}

export interface Converted {
  readonly tally: Tally;
  readonly rejected: number;
  readonly notes: string[];
}

const NOWHERE: Destination = { write: async () => {}, canRestart: true, restart: async () => {} };

class OutputJoiner implements Joiner<OutputSettings & { kind: "output" }> {
  readonly order: OutputSettings & { kind: "output" };
  readonly canCast = false;
  rejects: RejectsWriter | undefined;
  private writer: Writer<unknown> | undefined;
  private hasRows = false;
  /** Only a table without rows takes its columns from a batch without any, as their types may still change. */
  private emptyBatch: FileBatch<OutputPart> | undefined;

  constructor(private readonly conversion: Conversion) {
    this.order = { kind: "output", ...conversion.settings };
  }

  async clear(): Promise<void> {
    const { settings, output, rejects, options } = this.conversion;
    await this.rejects?.close();
    await Promise.all([output.restart(), rejects?.restart()]);
    this.writer = await outputFormat(settings.to).createWriter(settings, (bytes) => output.write(bytes));
    this.rejects = rejects && new RejectsWriter(rejects, options);
    this.hasRows = false;
  }

  async add(batch: FileBatch<OutputPart>): Promise<void> {
    this.hasRows ||= batch.rowCount > 0;
    if (batch.rowCount === 0) this.emptyBatch = batch;
    else await this.writer?.add(batch);
    await this.rejects?.add(batch.source, batch.part.rejects ?? []);
  }

  async finish(): Promise<string[]> {
    if (!this.hasRows && this.emptyBatch !== undefined) await this.writer?.add(this.emptyBatch);
    return (await this.writer?.finish()) ?? [];
  }
}

/** Also returns the settings that it ended with. */
async function writeAll(
  conversion: Conversion,
  findings: Findings | undefined,
): Promise<Converted & { settings: OutputSettings }> {
  const { inputs, options, settings } = conversion;
  const joiner = new OutputJoiner(conversion);
  try {
    await joiner.clear();
    const tally = await readWhole(inputs, options, joiner, { findings });
    const all = withAbsentKeys(tally.layout.plan, tally);
    if (all.names.length > tally.names.length) return await writeAll(conversion, all);
    const notes = [...tally.notes, ...tally.columnNotes.flat(), ...(await joiner.finish())];
    return { tally, rejected: joiner.rejects?.count ?? 0, notes, settings };
  } catch (error) {
    if (!(error instanceof WiderOutput)) throw error;
    return await writeAll({ ...conversion, settings: { ...settings, ...error.settings } }, findings);
  } finally {
    await joiner.rejects?.close();
  }
}

export async function runConversion(conversion: Conversion): Promise<Converted> {
  const { inputs, options, output, rejects, settings } = conversion;
  if (output.canRestart && rejects?.canRestart !== false) return writeAll(conversion, undefined);
  // What a pipe has been given cannot be taken back, so all that the end of the input can change is found out first.
  const format = outputFormat(settings.to);
  await format.createWriter(settings, NOWHERE.write);
  const findings = await surveyTypes(inputs, options);
  const mayWiden =
    format.isBinary && findings.states.some(({ type }) => TYPES[type].big && TYPES[type].array === undefined);
  const trial = mayWiden
    ? await writeAll({ ...conversion, output: NOWHERE, rejects: undefined }, findings)
    : conversion;
  return writeAll({ ...conversion, settings: trial.settings }, findings);
}
