// Unpacks gzip in constant memory. zlib alone stops at a zero after a member, and drops what follows without a word.
import type { Gunzip } from "node:zlib";

const PIECE_BYTES = 1 << 18;

/** Some unpacked text, and how many stored bytes it took to get this far. */
export interface UnpackedText {
  readonly text: Uint8Array;
  readonly bytesRead: number;
}

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Members that follow each other without padding. */
class MemberRun {
  private wake = (): void => {};

  constructor(
    private readonly stream: Gunzip,
    private readonly start: number,
  ) {
    for (const event of ["readable", "end", "error"]) stream.on(event, () => this.wake());
  }

  /** The offset of the first stored byte that it has not used. */
  get position(): number {
    return this.start + this.stream.bytesWritten;
  }

  /** Unpacks `bytes` up to their end or to padding. Without `bytes`, checks that the last member is complete. */
  async *unpack(bytes?: Uint8Array): AsyncGenerator<UnpackedText, void, undefined> {
    const { stream } = this;
    let isUsedUp = false;
    if (bytes === undefined) stream.end();
    else {
      stream.write(bytes, () => {
        isUsedUp = true;
        this.wake();
      });
    }
    for (;;) {
      if (stream.errored) throw stream.errored;
      const text: Uint8Array | null = stream.read();
      if (text !== null) yield { text, bytesRead: this.position };
      else if (isUsedUp || stream.readableEnded) return;
      else {
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
      }
    }
  }

  close(): void {
    this.stream.destroy();
  }
}

async function* piecesOf(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
): AsyncGenerator<UnpackedText, void, undefined> {
  const { createGunzip } = await import("node:zlib");
  let run: MemberRun | undefined;
  let offset = 0;
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; ) {
        if (run === undefined && chunk[at] === 0) {
          at++;
          continue;
        }
        run ??= new MemberRun(createGunzip({ chunkSize: PIECE_BYTES }), offset + at);
        yield* run.unpack(chunk.subarray(at));
        at = run.position - offset;
        if (at < chunk.length) {
          run.close();
          run = undefined;
        }
      }
      offset += chunk.length;
    }
    if (run !== undefined) yield* run.unpack();
    yield { text: new Uint8Array(0), bytesRead: offset };
  } catch (cause) {
    if (!String((cause as NodeJS.ErrnoException | undefined)?.code).startsWith("Z_")) throw cause;
    throw new Error(`${name} is a gzip file that is cut off or damaged: ${(cause as Error).message}`, { cause });
  } finally {
    run?.close();
  }
}

/** Every member's text. Zeros between and after members are padding; anything else there is an error. */
export async function* gunzipped(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
): AsyncGenerator<UnpackedText, void, undefined> {
  const pieces = piecesOf(chunks, name);
  try {
    for (let step = await pieces.next(); !step.done; ) {
      // The next piece is unpacked on another thread while this one is parsed.
      const next = pieces.next();
      next.catch(() => {});
      yield step.value;
      step = await next;
    }
  } finally {
    // Not awaited, as the piece under way may be waiting for a silent pipe.
    pieces.return().catch(() => {});
  }
}
