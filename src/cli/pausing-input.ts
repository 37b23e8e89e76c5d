// Detection looks further than the first rows, and would wait for ever on a pipe such as that of tail -f.

import { setTimeout } from "node:timers/promises";
import { StandardInput } from "../node/pipe.js";
import type { Meter } from "../node/regular-file.js";

const PAUSE_MS = 200;
/** Detection has had all that it wants by then. */
const MOST_HELD_BYTES = 4 << 20;

/** Standard input that ends at the first pause by which `isEnough` is content with the text so far. */
export class PausingInput extends StandardInput {
  constructor(private readonly isEnough: (text: Uint8Array) => boolean) {
    super();
  }

  override async *text(meter?: Meter): AsyncGenerator<Uint8Array, void, undefined> {
    const chunks = super.text(meter)[Symbol.asyncIterator]();
    const held: Uint8Array[] = [];
    for (let bytes = 0; ; ) {
      const coming = chunks.next();
      const pauses = (await Promise.race([coming, setTimeout(PAUSE_MS)])) === undefined;
      if (pauses && bytes <= MOST_HELD_BYTES && this.isEnough(Buffer.concat(held))) return;
      const { done, value } = await coming;
      if (done) return;
      bytes += value.length;
      if (bytes <= MOST_HELD_BYTES) held.push(Buffer.from(value));
      yield value;
    }
  }
}
