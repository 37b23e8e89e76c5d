// Several files are one table, whatever their order. So the heads of all are read before the first row of any, and
// what they show is settled in this order, as each step needs the one before:
//
//   1. The names. A file without a header can take those of the others.
//   2. The number marks, among the files of one family: those that have the same names and delimiter.
//   3. The spellings, such as dates, units and zero-padded codes.
//
// Only what the files have in common is kept, so that any number of them takes little memory.

import type { Message } from "../base/advice.js";
import { option, say } from "../base/advice.js";
import type { DialectEvidence, MarksLookup } from "../detect/detected.js";
import { MarksPool } from "../detect/numbers/pool.js";
import type { OpenHeading } from "../detect/shared-header.js";
import { openHeadingOf, SharedHeaders } from "../detect/shared-header.js";
import { chooseSpellings, choosingSpellings } from "../detect/spellings/choose.js";
import type { HeadRows } from "../detect/spellings/head-rows.js";
import { bytesOfHead, visitColumns } from "../detect/spellings/head-rows.js";
import { maySpell, needsSpelling, spelledLayout, spellingRequest } from "../detect/spellings/layout.js";
import { notesOnChoices } from "../detect/spellings/notes.js";
import { SpellingPool } from "../detect/spellings/pool.js";
import { withoutFileColumn } from "../formats/file-column.js";
import type { TableSettings } from "../formats/options.js";
import type { Choices, Layout } from "../formats/plan.js";
import { planOf } from "../formats/plan.js";
import { ColumnsOfFiles, namesIn } from "./columns-of-files.js";
import type { OtherFiles, ReadContext, Replanner } from "./head-reader.js";

/** One of the files. */
export interface Member {
  readonly name: string;
  /** The caller's options. A file that takes the names of the others gets them as its `header`. */
  options: TableSettings;
  readLayout(context: ReadContext): Promise<Layout>;
}

/** A head before its spellings are chosen. */
interface SurveyedHead {
  readonly layout: Layout;
  readonly rows: HeadRows;
  readonly evidence: DialectEvidence | undefined;
}

const TOOK_NAMES_NOTE = say`The file has no header, and was read under the names of the other files; set ${option("header")} to override.`;

/** A file of one column shows no delimiter, whichever it was read with. */
const shownDelimiter = (names: readonly string[], delimiter: string | undefined): string | undefined =>
  names.length > 1 ? delimiter : undefined;

const familyKey = (names: readonly string[], delimiter: string | undefined): string =>
  JSON.stringify([shownDelimiter(names, delimiter), names.toSorted()]);
const familyKeyOf = ({ names, plan }: Layout): string => familyKey(names, plan.dialect.delimiter);

export class SeveralFiles {
  /** The notes that are about all the files, and so name none at their start. */
  readonly notes: Message[] = [];
  private readonly members: readonly Member[];
  private readonly headers = new SharedHeaders();
  /** By the key of a family. */
  private readonly marks = new Map<string, MarksPool>();
  private readonly columns = new ColumnsOfFiles();
  private readonly spellings = new SpellingPool();
  private agreed: Choices | undefined;

  private constructor(
    members: readonly Member[],
    private readonly stated: TableSettings,
    private readonly replanner: Replanner | undefined,
  ) {
    // Where the first of several equals wins, it must not be the first that the caller happens to list.
    this.members = members.toSorted((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
  }

  static async survey(members: readonly Member[], stated: TableSettings, replanner?: Replanner): Promise<SeveralFiles> {
    const files = new SeveralFiles(members, stated, replanner);
    await files.settleNames();
    files.notes.push(...files.columns.notes(withoutFileColumn(stated)));
    if (maySpell(stated, replanner?.readsTimes === true)) await files.settleSpellings();
    return files;
  }

  /** What the reader of one of the files has to know. */
  otherFilesOf({ options }: Member, knownColumns: readonly string[]): OtherFiles {
    const settle = (detected: Layout, rows: HeadRows): Layout => {
      const notes = options === this.stated ? detected.notes : [TOOK_NAMES_NOTE, ...detected.notes];
      const layout = { ...detected, notes };
      const agreed = this.agreed && this.spellings.forFamily(this.agreed, familyKeyOf(layout));
      const choices = agreed && chooseSpellings(rows, spellingRequest(options, agreed));
      const spelled = choices === undefined ? layout : spelledLayout(layout, choices, this.agreed);
      return { ...spelled, plan: this.columns.withFirstTypes(spelled.plan) };
    };
    return { knownColumns, marksOf: this.marksOf, settle };
  }

  checkWantedColumns(): void {
    this.columns.checkWanted(withoutFileColumn(this.stated));
  }

  private readonly marksOf: MarksLookup = (names, delimiter) => this.marks.get(familyKey(names, delimiter));

  /** Shows `look` the head of each file. One that cannot be read, if only for an abort, fails when its turn comes. */
  private async visitHeads(
    members: readonly Member[],
    marksOf: MarksLookup,
    look: (head: SurveyedHead, member: Member) => void,
  ): Promise<void> {
    for (const member of members) {
      const settle: OtherFiles["settle"] = (layout, rows, evidence) => {
        look({ layout, rows, evidence }, member);
        return layout;
      };
      const replanner = this.replanner && { ...this.replanner, afterSpellings: (layout: Layout) => layout };
      await member.readLayout({ otherFiles: { knownColumns: [], marksOf, settle }, replanner }).catch(() => {});
    }
  }

  private async settleNames(): Promise<void> {
    const unnamed: [Member, OpenHeading][] = [];
    const alone: MarksLookup = () => undefined;
    await this.visitHeads(this.members, alone, (head, member) => {
      const { layout, evidence } = head;
      if (evidence === undefined || evidence.header === "sure" || this.stated.header !== undefined)
        this.enter(head, member);
      else unnamed.push([member, openHeadingOf(layout.names, evidence)]);
    });
    // A header without rows is often in doubt, but where no file has a sure one it is all that there is to go by.
    for (const [, { names, doubtful, kinds }] of this.headers.isEmpty ? unnamed : [])
      if (doubtful !== undefined && kinds.every((kind) => kind === "empty")) this.headers.add(names, []);
    const wanted = namesIn(this.stated);
    for (const [member, heading] of unnamed) {
      const header = this.headers.namesFor(heading);
      // Options that name a column as the file has it by itself, such as column1, have to go on finding it.
      const losesWanted = heading.names.some((name) => wanted.includes(name) && !header?.includes(name));
      if (header !== undefined && !losesWanted) member.options = { ...this.stated, header };
    }
    const members = unnamed.map(([member]) => member);
    await this.visitHeads(members, alone, (head, member) => this.enter(head, member));
  }

  private enter({ layout, rows, evidence }: SurveyedHead, { name }: Member): void {
    this.columns.add(name, layout, rows);
    if (evidence === undefined) return;
    if (evidence.header === "sure") this.headers.add(layout.names, evidence.rows);
    const key = familyKeyOf(layout);
    const marks = this.marks.get(key) ?? new MarksPool(shownDelimiter(layout.names, layout.plan.dialect.delimiter));
    this.marks.set(key, marks);
    if (evidence.census !== undefined) marks.add(evidence.census);
  }

  private async settleSpellings(): Promise<void> {
    const { members, marksOf, stated, spellings } = this;
    const request = spellingRequest(stated);
    let headBytes = 0;
    const declared = new Set<string>();
    await this.visitHeads(members, marksOf, ({ layout, rows }) => {
      headBytes += bytesOfHead(rows);
      spellings.keepAsText(layout.plan);
      if (!needsSpelling(stated, rows)) return;
      const choices = chooseSpellings(rows, request);
      spellings.add(choices, layout.plan, familyKeyOf(layout));
      for (const name of choices.keys()) if (planOf(layout.plan, name).type !== "auto") declared.add(name);
    });
    this.agreed = spellings.agreedChoices(await this.chooseTogether(spellings.disputed, headBytes));
    this.notes.push(...notesOnChoices(this.agreed, (name) => declared.has(name), stated.tokens !== undefined));
  }

  /** Chooses for these columns as if the heads of all files were one. */
  private async chooseTogether(names: ReadonlySet<string>, headBytes: number): Promise<Choices> {
    if (names.size === 0) return new Map();
    const choosing = choosingSpellings(headBytes, spellingRequest(this.stated));
    for (let step = choosing.next(); ; step = choosing.next()) {
      if (step.done) return step.value;
      const visit = step.value;
      await this.visitHeads(this.members, this.marksOf, ({ rows }) =>
        visitColumns(
          rows,
          (view, field, count) => names.has(field.name) && field.infersType && visit(view, field, count),
        ),
      );
    }
  }
}
