import { fillAs } from "../column/stores.js";
import { fixedScale } from "../grammar/token.js";
import type { Dictionary } from "../kernel/dictionary.js";
import { demand } from "../options/checks.js";
import { type Rules, rulesFor } from "../options/rules.js";
import type { ColumnOptions } from "../options/token-options.js";
import { TYPES, type TypeName } from "../types.js";
import type { ColumnState } from "./column-state.js";

export const ABSENT = -1;

/** How one column is read, as plain data with nothing left to resolve. */
export interface ColumnPlan {
  /** Absent outside tables. */
  readonly name: string | undefined;
  /** Which of the scanner's fields holds its cells; ABSENT for a column that only other files have. */
  readonly source: number;
  readonly type: TypeName;
  readonly options: ColumnOptions;
}

/** A column while it is being read: its plan, and its state. */
export class Field {
  readonly name: string | undefined;
  readonly source: number;
  readonly options: ColumnOptions;
  readonly rules: Rules;
  readonly infersType: boolean;
  readonly infersScale: boolean;
  state: ColumnState;
  dictionary: Dictionary | undefined;

  constructor({ name, source, type, options }: ColumnPlan) {
    this.name = name;
    this.source = source;
    this.options = options;
    this.rules = rulesFor(type, options);
    const narrowest = type === "auto" ? "bool" : type;
    const scale = fixedScale(narrowest, this.rules);
    this.infersType = type === "auto";
    this.infersScale = scale === undefined;
    this.state = {
      type: narrowest,
      scale: scale ?? 0,
      isBlank: this.infersType || this.infersScale,
      hasValues: false,
      exactAsFloat: true,
      hasNegativeZero: false,
      isWhole: true,
      hasLongIds: false,
      lostDigits: undefined,
      widenedBy: undefined,
    };
  }

  get canWiden(): boolean {
    return this.infersScale || (this.infersType && this.state.type !== "string");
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
