// The files that are read as one table.
import { type ByteSource, copied, InputFile } from "./file.js";

export type Paths = string | URL | readonly (string | URL)[];

/** A source, and what a problem in it gives as its `file`. */
export interface NamedSource {
  readonly name: string;
  readonly source: ByteSource;
}

export const isRegular = (source: ByteSource): source is InputFile => source instanceof InputFile && source.isRegular;

/** The text of a source that could be read only once. */
class HeldSource implements ByteSource {
  bytesRead = 0;
  readonly size: number;

  constructor(private readonly chunks: readonly Uint8Array[]) {
    this.size = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  }

  async *text(): AsyncGenerator<Uint8Array, void, undefined> {
    this.bytesRead = 0;
    for (const chunk of this.chunks) {
      this.bytesRead += chunk.length;
      yield chunk;
    }
  }
}

export class Inputs {
  /** Of the files as they are stored; 0 when the size of one is unknown. */
  readonly size: number;
  readonly canReadAgain: boolean;

  /** Regular files but the first are opened again when their turn comes, so they may be closed. */
  constructor(
    readonly sources: readonly NamedSource[],
    private readonly signal?: AbortSignal,
  ) {
    this.canReadAgain = sources.every(({ source }) => isRegular(source) || source instanceof HeldSource);
    this.size = this.canReadAgain ? sources.reduce((sum, { source }) => sum + source.size, 0) : 0;
  }

  get areSeveral(): boolean {
    return this.sources.length > 1;
  }

  /** The bytes of the files that threads can share. */
  get splittableBytes(): number {
    return this.sources.reduce((sum, { source }) => sum + (isRegular(source) && !source.isPacked ? source.size : 0), 0);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<NamedSource, void, undefined> {
    for (const [index, { name, source }] of this.sources.entries()) {
      const reopened = index > 0 && isRegular(source) ? await InputFile.open(source.name, this.signal) : undefined;
      try {
        yield { name, source: reopened ?? source };
      } finally {
        await reopened?.close();
      }
    }
  }

  /** The same inputs, with those that could be read only once kept in memory. */
  async heldInMemory(): Promise<Inputs> {
    const sources: NamedSource[] = [];
    for (const { name, source } of this.sources) {
      const chunks: Uint8Array[] = [];
      if (!isRegular(source)) for await (const chunk of copied(source.text())) chunks.push(chunk);
      sources.push({ name, source: isRegular(source) ? source : new HeldSource(chunks) });
    }
    return new Inputs(sources, this.signal);
  }

  async close(): Promise<void> {
    for (const { source } of this.sources) if (source instanceof InputFile) await source.close();
  }
}

/** Every path is tried at once, so that a wrong one fails before any work. `special` can stand in for some, such as "-". */
export async function openInputs(
  paths: Paths,
  signal?: AbortSignal,
  special?: (path: string | URL) => ByteSource | undefined,
): Promise<Inputs> {
  const list: readonly (string | URL)[] = Array.isArray(paths) ? paths : [paths];
  if (list.length === 0) throw new RangeError("the list of paths is empty");
  signal?.throwIfAborted();
  const sources: NamedSource[] = [];
  try {
    for (const path of list) {
      const source = special?.(path) ?? (await InputFile.open(path, signal));
      sources.push({ name: source instanceof InputFile ? source.name : String(path), source });
      if (sources.length > 1 && isRegular(source)) await source.close();
    }
  } catch (error) {
    await new Inputs(sources).close();
    throw error;
  }
  return new Inputs(sources, signal);
}
