import { demand } from "../base/checks.js";
import { fillAs } from "../column/stores.js";
import type { Dictionary } from "../kernel/dictionary.js";
import { fixedScale } from "../values/grammar/token.js";
import { type Rules, rulesFor } from "../values/options/rules.js";
import type { ColumnOptions } from "../values/options/token-options.js";
import type { ColumnType } from "../values/types.js";
import { TYPES, type TypeName } from "../values/types.js";
import type { ColumnState } from "./column-state.js";

export const ABSENT = -1;

/** What makes a plan that of a list of tokens. Read as a table, the list is one column with this name. */
export const AS_LIST = { name: "value", isList: true } as const;

/** How one column is read, as plain data with nothing left to resolve. */
export interface ColumnPlan {
  readonly name: string;
  /** Set for a list of tokens, whose notes and problems name no column. */
  readonly isList?: true;
  /** Which of the scanner's fields holds its cells; ABSENT for a column that only other files have. */
  readonly source: number;
  readonly type: TypeName;
  readonly options: ColumnOptions;
  /** Those of the options that the first MiB has shown. With them, `auto` is a number that never turns into text. */
  readonly chosen?: ColumnOptions;
  /** For `auto` among several files: the type that the format of another file gives this column. */
  readonly firstType?: ColumnType;
  /** Set where the head leaves open whether points lie between thousands: what it has shown, for `mayBeGrouped`. */
  readonly pointSigns?: number | undefined;
  /** What a sink uses it for, where several fields read one source under the same name. */
  readonly role?: string;
  /** Other ways to read it, which a sink tries on the cells that fail. */
  readonly rivals?: readonly ColumnPlan[] | undefined;
}

/** A column while it is being read: its plan, and its state. */
export class Field {
  readonly name: string;
  readonly source: number;
  readonly options: ColumnOptions;
  readonly rules: Rules;
  readonly infersType: boolean;
  readonly infersScale: boolean;
  readonly staysNumeric: boolean;
  state: ColumnState;
  dictionary: Dictionary | undefined;

  constructor(readonly plan: ColumnPlan) {
    const { name, source, type, options, chosen, firstType } = plan;
    this.name = name;
    this.source = source;
    this.options = options;
    this.rules = rulesFor(type, options);
    this.staysNumeric = type === "auto" && chosen !== undefined;
    const narrowest = this.staysNumeric ? "int32" : type === "auto" ? (firstType ?? "bool") : type;
    const scale = fixedScale(narrowest, this.rules);
    this.infersType = type === "auto";
    this.infersScale = scale === undefined;
    this.state = {
      type: narrowest,
      scale: scale ?? 0,
      isBlank: (this.infersType && firstType === undefined) || this.infersScale,
      hasValues: false,
      exactAsFloat: true,
      hasNegativeZero: false,
      isWhole: true,
      hasLongIds: false,
      altersCells: false,
      hasAddedMarkers: false,
      lostDigits: undefined,
      widenedBy: undefined,
      failedRemedies: 0,
      pointSigns: 0,
    };
  }

  /** Whether the options leave room for the markers of `infer: "full"`. */
  get takesMarkers(): boolean {
    return this.options.missing === undefined && this.rules.syntax !== "strict";
  }

  /** Saved options list the added markers only for a column that has had one. */
  get watchesMarkers(): boolean {
    return this.plan.chosen?.missing !== undefined && !this.state.hasAddedMarkers;
  }

  get canWiden(): boolean {
    return this.infersScale || (this.infersType && (this.state.type !== "string" || !!this.state.isEmptyText));
  }
}

/** Checks the options whose validity depends on the type. */
export function checkStorage(type: TypeName, { fill, into }: ColumnOptions): void {
  if (fill !== undefined && type !== "auto" && type !== "string") {
    demand(true, fillAs(type, fill) !== undefined, "fill", `a value that ${type} can hold`, fill);
  }
  if (into === undefined) return;
  const array = type === "auto" ? undefined : TYPES[type].array;
  if (array === undefined) throw new TypeError(`into needs a type with a typed array of its own, not ${type}`);
  if (into[Symbol.toStringTag] !== array.name) throw new TypeError(`into must be a ${array.name} for ${type}`);
}
