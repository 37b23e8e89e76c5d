// Runs a step list, as src/kernel/step-list.ts describes it. Here too are the steps that only report.
import * as abi from "../../src/base/steps-abi";
import { callHandler } from "../env";
import { Region, Register, report, Window } from "./machine";

class Step {
  @inline static argument(step: usize, index: i32): i32 {
    return load<i32>(step + (index << 2), abi.STEP_ARGUMENTS);
  }
}

// A function of its own, as V8 optimises only what is called anew, and `runSteps` is called once for a whole batch.
function runSection(first: usize): i32 {
  for (let step = first; load<u32>(step, abi.STEP_FUNCTION) !== 0; ) {
    const index = load<u32>(step, abi.STEP_FUNCTION);
    const count = load<i32>(step, abi.STEP_ARGUMENT_COUNT);
    const a = Step.argument(step, 0);
    const b = Step.argument(step, 1);
    const c = Step.argument(step, 2);
    const d = Step.argument(step, 3);
    Register.set(abi.HANDLER, load<u32>(step, abi.STEP_HANDLER));
    let outcome: i32;
    if (count === 0) outcome = call_indirect<i32>(index);
    else if (count === 1) outcome = call_indirect<i32>(index, a);
    else if (count === 2) outcome = call_indirect<i32>(index, a, b);
    else if (count === 3) outcome = call_indirect<i32>(index, a, b, c);
    else if (count === 4) outcome = call_indirect<i32>(index, a, b, c, d);
    else outcome = call_indirect<i32>(index, a, b, c, d, Step.argument(step, 4));
    if (outcome !== abi.NEXT_STEP) return outcome;
    step += abi.STEP_ARGUMENTS + (count << 2);
  }
  return abi.NEXT_SECTION;
}

/** Goes from section to section until a step says STOP. */
export function runSteps(first: usize, last: usize): void {
  let section = first;
  while (true) {
    if (load<u32>(section, abi.SECTION_STEPS) === 0) callHandler(abi.PLANNING_HANDLER, i32(section), 0);
    Register.set(abi.SUBJECT, load<u32>(section, abi.SECTION_SUBJECT));
    const outcome = runSection(load<u32>(section, abi.SECTION_STEPS));
    if (outcome === abi.STOP) return;
    if (outcome === abi.NEXT_SECTION) section = load<u32>(section, abi.SECTION_NEXT);
    else if (outcome === abi.FIRST_SECTION) section = first;
    else if (outcome === abi.LAST_SECTION) section = last;
  }
}

/** For work that only JavaScript can do. */
export function reportAlways(): i32 {
  return report();
}

/** Reports a column that has any of these HAS_ flags. */
export function reportFlags(flags: i32): i32 {
  return Window.has(flags) ? report() : abi.NEXT_STEP;
}

export function reportRegister(register: i32): i32 {
  return Register.get(register) !== 0 ? report() : abi.NEXT_STEP;
}

export function reserveRegion(region: usize, size: usize): usize {
  return Region.reserve(region, size);
}
