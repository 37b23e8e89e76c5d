// What a worker thread does: it claims parts of a file, reads them ahead of their turn, and posts the results.

import { closeSync, fstatSync, openSync } from "node:fs";
import { setImmediate } from "node:timers";
import { parentPort } from "node:worker_threads";
import { hasFindings, NO_FINDINGS } from "../../decode/column-state.js";
import { collectedIn, EntrySender } from "../../decode/shared-dictionaries.js";
import { compiled } from "../../kernel/module.js";
import { PartReader, partAt, type Task } from "../part-reader.js";
import type { OpenFile } from "../regular-file.js";
import { type SinkMaker, Sinks } from "../sinks.js";
import { Board } from "./board.js";
import type { Assignment, MemoryOrder, WorkerResult } from "./workers.js";

let ownDescriptor: number | undefined;

function fileOf({ file, reopen }: Assignment): OpenFile {
  if (reopen === undefined) return file;
  if (ownDescriptor !== undefined) closeSync(ownDescriptor);
  ownDescriptor = openSync(file.name, "r");
  const { dev, ino } = fstatSync(ownDescriptor);
  if (dev !== reopen.dev || ino !== reopen.ino) throw new Error(`${file.name} is now another file`);
  return { name: file.name, descriptor: ownDescriptor };
}

const PAGE_BYTES = 4096;

function supplyMemory({ size, touched }: MemoryOrder): void {
  const bytes = new Uint8Array(size);
  for (let at = 0; at < touched; at += PAGE_BYTES) bytes[at] = 0;
  parentPort?.postMessage({ buffer: bytes.buffer }, [bytes.buffer]);
}

/** The file that is being read. */
interface Work {
  readonly assignment: Assignment;
  readonly board: Board;
  readonly reader: PartReader;
  task: Task;
}

export function serve(makeSink?: SinkMaker): void {
  const entries = new EntrySender();
  let pass: { readonly id: number; readonly sinks: Sinks } | undefined;
  let current: Work | undefined;

  function readNextPart(work: Work): void {
    if (work !== current) return;
    const { assignment, board, reader, task } = work;
    const { thread, bounds, arenas } = assignment;
    const part = board.claimNext(thread);
    if (part !== undefined) {
      const result = reader.guess(partAt(bounds, part), task, arenas[part % arenas.length]);
      entries.pack(collectedIn(result?.batch.product));
      const isAsTold = result !== undefined && hasFindings(result.batch, task.findings);
      if (isAsTold) Object.assign(result.batch, NO_FINDINGS);
      parentPort?.postMessage({ part, result, findingsOfTask: isAsTold ? task.id : undefined } satisfies WorkerResult);
    } else if (!board.waitForParts()) return;
    // A newer task may be waiting.
    setImmediate(readNextPart, work);
  }

  function begin(assignment: Assignment): void {
    Object.assign(compiled, assignment.compiled);
    current?.reader.close();
    if (pass?.id !== assignment.passId) {
      pass?.sinks.close();
      pass = { id: assignment.passId, sinks: new Sinks(makeSink) };
    }
    const reader = new PartReader(assignment.plan, fileOf(assignment), pass.sinks);
    current = { assignment, board: new Board(assignment.board), reader, task: assignment.task };
    readNextPart(current);
  }

  parentPort?.on("message", (message: Assignment | Task | MemoryOrder) => {
    if ("plan" in message) begin(message);
    else if ("touched" in message) supplyMemory(message);
    else if (current !== undefined) current.task = message;
  });
}
