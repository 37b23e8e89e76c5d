// The job that writes a table in another format. The output has one schema, so it starts again if a late row widens a type.

import { statSync } from "node:fs";
import type { Note } from "../base/advice.js";
import { errorOf, option, say } from "../base/advice.js";
import type { Findings } from "../decode/column-state.js";
import type { Tally } from "../read/tally.js";
import { TYPES } from "../values/types.js";
import type { OutputSettings, Writer } from "../write/format.js";
import type { OutputName } from "../write/index.js";
import { outputFormat } from "../write/index.js";
import { createOutputSink, type OutputProduct } from "../write/sink.js";
import type { Inputs, TableInput } from "./inputs.js";
import type { FileSettings } from "./options.js";
import { destinationOf, OutputFile } from "./output-file.js";
import { RegularFile } from "./regular-file.js";
import { RejectsWriter } from "./rejects.js";
import type { Answer, FileBatch, WholeJob } from "./run.js";
import { READ_AGAIN, run } from "./run.js";

export type Destination = Pick<OutputFile, "write" | "canRestart" | "restart">;

export interface Outputs {
  /** A path, or something that is open already. */
  readonly output: string | Destination;
  readonly rejects: string | undefined;
  readonly to: OutputName;
  readonly rawText: boolean;
}

export interface Converted {
  readonly tally: Tally;
  readonly rejected: number;
  readonly notes: Note[];
}

type OutputSpec = OutputSettings & { readonly kind: "output" };

/** Two paths can lead to one file through links, also before it exists. */
function isSameFile(one: string, other: string): boolean {
  const [a, b] = [one, other].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  if (a === undefined || b === undefined) return destinationOf(one) === destinationOf(other);
  return a.isFile() && a.dev === b.dev && a.ino === b.ino;
}

function checkAreApart(inputs: readonly TableInput[], paths: readonly string[]): void {
  for (const path of paths) {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing !== undefined && inputs.some((input) => input instanceof RegularFile && input.isSameFile(existing)))
      throw new RangeError(`${path} is the input; choose another name for the output`);
  }
  if (paths.length > 1 && isSameFile(paths[0], paths[1]))
    throw errorOf(RangeError, say`the output and ${option("rejects")} must be different files`);
}

class Conversion implements WholeJob<OutputSpec> {
  readonly canCast = false;
  readonly code = { makeSink: createOutputSink, loadWorker: () => import("./threads/output-worker.generated.js") };
  sink: OutputSpec;
  /** The output, unless it was open already, and then the rejects. */
  readonly files: OutputFile[] = [];
  writer: Writer<unknown>;
  rejects: RejectsWriter | undefined;
  private hasRows = false;
  /** Only a table without rows takes its columns from a batch without any, as their types may still change. */
  private emptyProduct: OutputProduct | undefined;
  /** Whether a pass has shown that no value is too long for the schema. */
  private isSchemaSure = false;
  /** Set during such a pass, which writes nothing. */
  private isTrial = false;

  constructor(
    readonly options: FileSettings,
    private readonly outputs: Outputs,
  ) {
    const { to, rawText, rejects } = outputs;
    this.sink = { kind: "output", to, rawText, dropsFailedRows: rejects !== undefined };
    this.writer = outputFormat(to).createWriter(this.sink);
  }

  private get output(): Destination {
    return typeof this.outputs.output === "string" ? this.files[0] : this.outputs.output;
  }

  /** What a pipe has been given cannot be taken back. */
  get needsTypesFirst(): boolean {
    return [this.output, ...this.files].some(({ canRestart }) => !canRestart);
  }

  /** The files are opened before the work is done, so that a bad path fails early. */
  async begin(inputs: readonly TableInput[]): Promise<void> {
    const paths = [this.outputs.output, this.outputs.rejects].filter((path) => typeof path === "string");
    checkAreApart(inputs, paths);
    for (const path of paths) this.files.push(await OutputFile.open(path, { signal: this.options.signal }));
  }

  async start({ states }: Findings): Promise<void> {
    const format = outputFormat(this.sink.to);
    const mayBeTooLong =
      format.isBinary && states.some(({ type }) => TYPES[type].big && TYPES[type].array === undefined);
    this.isTrial = this.needsTypesFirst && mayBeTooLong && !this.isSchemaSure;
    await this.rejects?.close();
    for (const each of [this.output, ...this.files]) await each.restart();
    this.writer.close?.();
    this.writer = format.createWriter(this.sink);
    this.rejects = this.sink.dropsFailedRows ? new RejectsWriter(this.files[this.files.length - 1]) : undefined;
    this.hasRows = false;
  }

  private async write(chunks: Iterable<Uint8Array>): Promise<void> {
    for (const chunk of chunks) if (chunk.length > 0) await this.output.write(chunk);
  }

  async add(batch: FileBatch<OutputProduct>): Promise<Answer> {
    const { product, rowCount } = batch;
    if (product.tooLong?.length) {
      this.sink = { ...this.sink, textColumns: [...product.tooLong, ...(this.sink.textColumns ?? [])] };
      return READ_AGAIN;
    }
    if (this.isTrial) return undefined;
    this.hasRows ||= rowCount > 0;
    if (rowCount === 0) this.emptyProduct = product;
    else await this.write(this.writer.add(product));
    await this.rejects?.add(batch);
    return undefined;
  }

  end(): Answer {
    this.isSchemaSure = true;
    return this.isTrial ? READ_AGAIN : undefined;
  }

  /** The files get their names only when both are complete. */
  async finish(): Promise<void> {
    if (!this.hasRows) await this.write(this.writer.add(this.emptyProduct));
    await this.write(this.writer.finish());
    await OutputFile.finish(this.files.toReversed());
  }
}

export async function convertInputs(inputs: Inputs, options: FileSettings, outputs: Outputs): Promise<Converted> {
  const job = new Conversion(options, outputs);
  try {
    const tally = await run(inputs, job);
    await job.finish();
    const notes = [...tally.notes, ...new Set(tally.columnNotes.flat()), ...job.writer.notes.map((text) => ({ text }))];
    return { tally, rejected: job.rejects?.count ?? 0, notes };
  } finally {
    job.writer.close?.();
    await job.rejects?.close();
    for (const file of job.files) await file.discard();
  }
}
