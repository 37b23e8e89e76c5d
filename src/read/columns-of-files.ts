// Which of several files have which columns, and the types that their formats give them.

import type { Message } from "../base/advice.js";
import { isRecord } from "../base/checks.js";
import { quote, unknownColumn } from "../base/errors.js";
import type { HeadRows } from "../detect/spellings/head-rows.js";
import { visitColumns } from "../detect/spellings/head-rows.js";
import { formatOf } from "../formats/index.js";
import type { TableSettings } from "../formats/options.js";
import type { Layout, Plan } from "../formats/plan.js";
import { planOf, withColumns } from "../formats/plan.js";
import type { ColumnType } from "../values/types.js";
import { TYPES } from "../values/types.js";

/** The files that have the same columns. */
interface Kin {
  readonly names: ReadonlySet<string>;
  /** The first of them. */
  readonly file: string;
  /** False for a log of which only some keys are known, so that it cannot be said to lack any. */
  readonly isComplete: boolean;
}

const listed = (names: readonly string[]): string => names.map(quote).join(", ");

/** The columns that `columns` and `types` name. */
export function namesIn({ columns = [], types }: TableSettings): string[] {
  return [...columns.filter((column) => typeof column === "string"), ...(isRecord(types) ? Object.keys(types) : [])];
}

export class ColumnsOfFiles {
  private readonly kins = new Map<string, Kin>();
  /** By column, the types other than `auto` that it is planned with. */
  private readonly fixedTypes = new Map<string, Set<ColumnType>>();

  /** Whether any file is a log, whose lines may have more than its head shows or its plan lists. */
  private hasLog = false;

  add(file: string, { plan, names: written }: Layout, rows: HeadRows): void {
    this.hasLog ||= plan.format !== "csv";
    const { isKeyed } = formatOf(plan.format);
    const names = new Set(plan.format === "csv" ? written : plan.columns.map(({ name }) => name));
    if (plan.keys !== undefined) visitColumns(rows, (_, { name }) => names.add(name));
    for (const name of plan.format === "csv" ? [] : names) {
      const { type } = planOf(plan, name);
      if (type !== "auto") this.fixedTypes.set(name, new Set(this.fixedTypes.get(name)).add(type));
    }
    if (plan.file !== undefined) names.delete(plan.file.column);
    const isComplete = !isKeyed || (plan.keys !== undefined && rows.final);
    const key = JSON.stringify([isComplete, [...names].sort()]);
    if (names.size > 0 && !this.kins.has(key)) this.kins.set(key, { names, file, isComplete });
  }

  /** A column to which one file's format gives a type starts as that type in all, as it does when that file is first. */
  withFirstTypes(plan: Plan): Plan {
    return withColumns(plan, this.fixedTypes.keys(), (column) => {
      const [firstType, other] = this.fixedTypes.get(column.name) ?? [];
      const isOpen = column.type === "auto" && other === undefined && TYPES[firstType].kind !== "text";
      return isOpen ? { ...column, firstType } : column;
    });
  }

  /** Throws if the options name a column that no file has. */
  checkWanted(options: TableSettings): void {
    const offered = new Set([...this.kins.values()].flatMap(({ names }) => [...names]));
    const unknown = namesIn(options).find((name) => !offered.has(name));
    if (unknown !== undefined && !this.hasLog) throw unknownColumn(unknown, [...offered]);
  }

  notes(options: TableSettings): Message[] {
    return [...this.notesOnUnknown(options), ...this.notesOnLacking(options)];
  }

  /** Among logs, a name that none has is no error. */
  private notesOnUnknown({ columns = [] }: TableSettings): Message[] {
    const kins = [...this.kins.values()];
    if (!this.hasLog || kins.some(({ isComplete }) => !isComplete)) return [];
    const unknown = namesIn({ columns }).filter((name) => !kins.some(({ names }) => names.has(name)));
    return unknown.map((name) => `No file has a column ${quote(name)}; check its spelling.`);
  }

  /** One for each wanted column that some file lacks. Columns of which the same is said share it. */
  private notesOnLacking({ columns }: TableSettings): Message[] {
    const kins = [...this.kins.values()];
    if (kins.length < 2) return [];
    const all = [...new Set(kins.flatMap(({ names }) => [...names]))].sort();
    const isWanted = (name: string): boolean =>
      columns?.some((each) => each === name || typeof each === "number") ?? true;
    const byCase = new Map<string, string[]>();
    for (const name of all) byCase.set(name.toLowerCase(), [...(byCase.get(name.toLowerCase()) ?? []), name]);
    const said = new Map<string, string[]>();
    for (const variants of byCase.values()) {
      const whereIs = (name: string): string => (kins.find(({ names }) => names.has(name)) as Kin).file;
      const lacking = (name: string): Kin | undefined =>
        kins.find(({ names, isComplete }) => isComplete && !names.has(name));
      const name = variants.find((each) => isWanted(each) && lacking(each) !== undefined);
      if (name === undefined) continue;
      const others = variants.filter((each) => each !== name).map((each) => `${quote(each)} in ${whereIs(each)}`);
      const lookAlike = others.length === 0 ? "" : ` The name differs only in case from ${others.join(" and ")}.`;
      const words = `in ${whereIs(name)} but not in ${lacking(name)?.file}, whose rows are missing there.${lookAlike}`;
      if (said.get(words)?.push(name) === undefined) said.set(words, [name]);
    }
    return [...said].map(([words, names]) =>
      names.length === 1 ? `Column ${listed(names)} is ${words}` : `Columns ${listed(names)} are ${words}`,
    );
  }
}
