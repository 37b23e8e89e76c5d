// The spellings that several files agree on. Each file first chooses by itself. Where those choices differ in more than
// the unit or the order of dates, the column is disputed, and is chosen again from the cells of all files.
import type { Choice, Choices, Finding, Plan } from "../../formats/plan.js";
import { planOf } from "../../formats/plan.js";
import type { DateOrder } from "../../values/options/token-options.js";
import type { Spelling } from "../../values/spellings.js";
import type { Unit } from "../../values/types/times.js";
import { UNIT_SCALES } from "../../values/types/times.js";

const UNITS = Object.keys(UNIT_SCALES) as Unit[];

/** Equal for two choices that one column can hold side by side. */
function kindOf({ spelling, openDates }: Choice): string {
  const written = spelling ?? openDates;
  return written?.type === "timestamp" ? "timestamp" : JSON.stringify(written ?? null);
}

const onlyOne = <T>(values: ReadonlySet<T> | undefined): T | undefined =>
  values?.size === 1 ? [...values][0] : undefined;

/** What the files have chosen for one column. */
class ColumnChoices {
  /** The first choice of each kind. */
  readonly kinds = new Map<string, Choice>();
  readonly findings = new Set<Finding>();
  /** The choice of a file in which the column's type is declared, or comes with the format. */
  fixed: Choice | undefined;
  readonly units = new Set<Unit>();
  readonly orders = new Set<DateOrder>();
  /** By the key of a family of files. */
  readonly ordersInFamily = new Map<string, Set<DateOrder>>();
  hasOpenDates = false;

  get isDisputed(): boolean {
    const { kinds, orders, units } = this;
    // Nanoseconds reach only from 1677 to 2262, so they may not hold the times of a file that needs no such unit.
    const mayOverflow = units.has("ns") && units.size > 1 && orders.size < 2;
    return this.fixed === undefined && (kinds.size > 1 || mayOverflow || (this.hasOpenDates && orders.size === 0));
  }

  agreedChoice(): Choice {
    const { spelling: settled, openDates } = this.fixed ?? [...this.kinds.values()][0];
    const spelling = settled ?? openDates;
    const findings = [...this.findings].sort();
    if (spelling?.type !== "timestamp") return { spelling, findings };
    const { dateOrder: _, ...rest } = spelling;
    const unit = this.fixed === undefined && { unit: UNITS.findLast((each) => this.units.has(each)) };
    return { spelling: withOrder({ ...rest, ...unit }, onlyOne(this.orders)), findings };
  }
}

const withOrder = (spelling: Spelling, dateOrder: DateOrder | undefined): Spelling =>
  dateOrder === undefined ? spelling : { ...spelling, dateOrder };

export class SpellingPool {
  private readonly chosen = new Map<string, ColumnChoices>();

  private readonly textColumns = new Set<string>();

  /** Numbers that are ambiguous in one file make text of their column, whatever the other files have in it. */
  keepAsText({ format, columns }: Plan): void {
    for (const { name, type } of format === "csv" ? columns : []) if (type === "string") this.textColumns.add(name);
  }

  /** `family` is the same for files that have the same names and delimiter. */
  add(choices: Choices, plan: Plan, family: string): void {
    for (const [name, choice] of choices) {
      const chosen = this.chosen.get(name) ?? new ColumnChoices();
      this.chosen.set(name, chosen);
      if (planOf(plan, name).type !== "auto") chosen.fixed ??= choice;
      if (!chosen.kinds.has(kindOf(choice))) chosen.kinds.set(kindOf(choice), choice);
      for (const finding of choice.findings ?? []) if (finding !== "order") chosen.findings.add(finding);
      const { unit, dateOrder } = choice.spelling ?? choice.openDates ?? {};
      if (unit !== undefined) chosen.units.add(unit);
      chosen.hasOpenDates ||= choice.openDates !== undefined;
      if (dateOrder === undefined) continue;
      chosen.orders.add(dateOrder);
      chosen.ordersInFamily.set(family, new Set(chosen.ordersInFamily.get(family)).add(dateOrder));
    }
  }

  get disputed(): Set<string> {
    return new Set([...this.chosen].flatMap(([name, { isDisputed }]) => (isDisputed ? name : [])));
  }

  /** `rechosen` has the disputed columns. */
  agreedChoices(rechosen: Choices): Choices {
    const choiceOf = (name: string, chosen: ColumnChoices): Choice =>
      this.textColumns.has(name) ? {} : chosen.isDisputed ? (rechosen.get(name) ?? {}) : chosen.agreedChoice();
    return new Map([...this.chosen].map(([name, chosen]) => [name, choiceOf(name, chosen)]));
  }

  /** Where the files disagree on the order of dates, those of one family may still agree. */
  forFamily(agreed: Choices, family: string): Choices {
    const inFamily = ([name, choice]: [string, Choice]): [string, Choice] => {
      const order = onlyOne(this.chosen.get(name)?.ordersInFamily.get(family));
      const { spelling } = choice;
      return [name, spelling?.type === "timestamp" ? { ...choice, spelling: withOrder(spelling, order) } : choice];
    };
    return new Map([...agreed].map(inFamily));
  }
}
