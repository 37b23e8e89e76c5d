// `infer: "full"` for a list of tokens.
import type { Message } from "../../base/advice.js";
import { Field } from "../../decode/field.js";
import type { Input, Scanner } from "../../decode/scanner.js";
import { partOf } from "../../input/lines.js";
import { statesConvention } from "../../values/options/convention.js";
import { HEAD_BYTES } from "../head.js";
import { chooseSpellings, spelledPlan } from "./choose.js";
import { notesOnChoices } from "./notes.js";

/** `input` has more than the head, or ends. */
export function inferTokens(field: Field, input: Input, scanner: Scanner): [Field, notes: Message[]] {
  const { plan } = field;
  const choices = chooseSpellings(
    // A list is read a whole window at a time, so its last one may reach past the head.
    { ...partOf(input, 0, scanner.rowCount === undefined ? HEAD_BYTES : undefined), open: () => [scanner, [field]] },
    { isFull: true, hasOpenMarks: () => !statesConvention(plan.options) },
  );
  const spelling = choices.get(plan.name)?.spelling;
  return [
    spelling ? new Field(spelledPlan(plan, spelling)) : field,
    notesOnChoices(choices, () => plan.type !== "auto", true),
  ];
}
