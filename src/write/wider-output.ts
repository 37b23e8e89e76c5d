import type { OutputSettings } from "./format.js";

/** Thrown by a writer whose schema cannot hold a batch. The output starts again with `settings` merged into its own. */
export class WiderOutput extends Error {
  constructor(readonly settings: Partial<OutputSettings>) {
    super("a value needs a wider type than the output began with");
  }
}
