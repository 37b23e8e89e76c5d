// The notes of a reading. One that holds for many files is given once, whatever their order.

import type { Message, Note } from "../base/advice.js";
import { say, worded } from "../base/advice.js";
import { counted } from "../base/errors.js";
import { formatOf } from "../formats/index.js";
import type { Layout } from "../formats/plan.js";
import type { TableBatch } from "./table-reader.js";

const MOST_FILES_NAMED = 5;

/** Notes that say the same, but for a line's number. */
interface Entry {
  /** By file, for the first files in alphabetical order. The key of a single input is empty. */
  readonly texts: Map<string, Message>;
  otherFiles: number;
  latestFile: string;
  /** The alphabetically first file, and how many notes had been written before its own. Entries are sorted by these. */
  rank: readonly [file: string, turn: number];
}

const byRank = ({ rank: a }: Entry, { rank: b }: Entry): number => (a[0] === b[0] ? a[1] - b[1] : a[0] < b[0] ? -1 : 1);

export class Notebook {
  /** The kernel's SAW_ flags of all batches. */
  saw = 0;
  private readonly entries = new Map<string, Entry>();
  private untold: Note[] = [];
  private written = 0;
  private latest: { layout: Layout; saw: number } | undefined;

  add({ saw, remarks, layout, file = "", sharedNotes = [] }: TableBatch<unknown>): void {
    for (const text of sharedNotes) this.write(text, "");
    if (this.latest?.layout !== layout || this.latest.saw !== saw) {
      const ofRows = formatOf(layout.plan.format).notes?.(saw, layout.plan) ?? [];
      for (const text of [...layout.notes, ...ofRows]) this.write(text, file);
      this.latest = { layout, saw };
    }
    for (const { kind, line, says } of remarks) this.write(say`Line ${line} ${says}`, file, kind);
    this.saw |= saw;
  }

  private write(text: Message, file: string, kind = worded(text)): void {
    const known = this.entries.get(kind);
    if (known?.latestFile === file || known?.texts.has(file)) return;
    const rank = [file, this.written++] as const;
    const entry = known ?? { texts: new Map(), otherFiles: 0, latestFile: file, rank };
    if (file < entry.rank[0]) entry.rank = rank;
    this.entries.set(kind, entry);
    entry.latestFile = file;
    entry.texts.set(file, text);
    if (entry.texts.size <= MOST_FILES_NAMED) this.untold.push({ text, files: file === "" ? undefined : [file] });
    else {
      entry.texts.delete([...entry.texts.keys()].sort()[MOST_FILES_NAMED]);
      entry.otherFiles++;
    }
  }

  get hasUntold(): boolean {
    return this.untold.length > 0;
  }

  /** For a stream, which cannot wait for the later files: the notes since the last call, each about one file. */
  takeUntold(): Note[] {
    const { untold } = this;
    this.untold = [];
    return untold;
  }

  get notes(): Note[] {
    return [...this.entries.values()].sort(byRank).flatMap(({ texts, otherFiles }) => {
      const notes = new Map<string, { text: Message; files: string[] | undefined }>();
      for (const file of [...texts.keys()].sort()) {
        const text = texts.get(file) as Message;
        const files = file === "" ? undefined : [...(notes.get(worded(text))?.files ?? []), file];
        notes.set(worded(text), { text, files });
      }
      if (otherFiles > 0) [...notes.values()].at(-1)?.files?.push(`and ${counted(otherFiles, "more file")}`);
      return [...notes.values()];
    });
  }
}
