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
import { sameNames } from "../decode/column-state.js";
import type { DialectEvidence, MarksLookup } from "../detect/dialect.js";
import { MarksPool } from "../detect/numbers/pool.js";
import type { Shape } from "../detect/shapes.js";
import { columnShapes } from "../detect/shapes.js";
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
import { ColumnsOfFiles } from "./columns-of-files.js";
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

interface Family {
  readonly names: readonly string[];
  readonly marks: MarksPool;
  /** For each column, the shapes that its cells have in the first rows of the files. */
  readonly shapes: Set<Shape>[];
  hasSureHeader: boolean;
}

/** A file whose first line is data, or could be. */
interface Unnamed {
  readonly member: Member;
  /** The first line, if it was taken for names. */
  readonly names: readonly string[];
  /** For each column, the shape that most of its cells have. */
  readonly shapes: readonly Shape[];
}

const TOOK_NAMES_NOTE = say`The file has no header, and was read under the names of the other files; set ${option("header")} to override.`;

const familyKey = (names: readonly string[], delimiter: string | undefined): string =>
  JSON.stringify([delimiter, names]);
const familyKeyOf = ({ names, plan }: Layout): string => familyKey(names, plan.dialect.delimiter);

function fits({ names, shapes }: Unnamed, family: Family): boolean {
  const fitsColumn = (shape: Shape, at: number): boolean =>
    shape === "empty" || family.shapes[at].size === 0 || family.shapes[at].has(shape);
  const sharesName = names.some((name) => family.names.includes(name));
  return family.hasSureHeader && !sharesName && shapes.length === family.names.length && shapes.every(fitsColumn);
}

export class SeveralFiles {
  /** The notes that are about all the files, and so name none at their start. */
  readonly notes: Message[] = [];
  private readonly members: readonly Member[];
  private readonly families = new Map<string, Family>();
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
    files.notes.push(...files.columns.notes(stated));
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

  private readonly marksOf: MarksLookup = (names, delimiter) => this.families.get(familyKey(names, delimiter))?.marks;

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
    const unnamed: Unnamed[] = [];
    const alone: MarksLookup = () => undefined;
    await this.visitHeads(this.members, alone, (head, member) => {
      const { layout, evidence } = head;
      if (evidence === undefined || evidence.header === "sure" || this.stated.header !== undefined)
        this.enter(head, member);
      else {
        const names = evidence.header === "none" ? [] : layout.names;
        unnamed.push({ member, names, shapes: columnShapes(evidence.rows, layout.names.length) });
      }
    });
    for (const file of unnamed) {
      const [first, ...others] = [...this.families.values()].filter((family) => fits(file, family));
      if (first !== undefined && others.every(({ names }) => sameNames(names, first.names)))
        file.member.options = { ...this.stated, header: first.names };
    }
    const members = unnamed.map(({ member }) => member);
    await this.visitHeads(members, alone, (head, member) => this.enter(head, member));
  }

  private enter({ layout, rows, evidence }: SurveyedHead, { name }: Member): void {
    this.columns.add(name, layout, rows);
    if (evidence === undefined) return;
    const { names } = layout;
    const key = familyKeyOf(layout);
    const family = this.families.get(key) ?? {
      names,
      marks: new MarksPool(),
      shapes: names.map(() => new Set<Shape>()),
      hasSureHeader: false,
    };
    this.families.set(key, family);
    family.hasSureHeader ||= evidence.header === "sure";
    if (evidence.census !== undefined) family.marks.add(evidence.census);
    for (const { shapes } of evidence.rows)
      for (const [at, shape] of shapes.entries()) if (shape !== "empty") family.shapes[at]?.add(shape);
  }

  private async settleSpellings(): Promise<void> {
    const { members, marksOf, stated, spellings } = this;
    const request = spellingRequest(stated);
    let headBytes = 0;
    const declared = new Set<string>();
    await this.visitHeads(members, marksOf, ({ layout, rows }) => {
      headBytes += bytesOfHead(rows);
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
        visitColumns(rows, (view, field) => names.has(field.name) && field.infersType && visit(view, field)),
      );
    }
  }
}
