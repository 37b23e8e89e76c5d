// A step list is a job's plan for one window, in a form that the kernel runs by itself, window after window.
//
// A step is a function of the kernel with its arguments. Steps share the window through registers. One that meets
// something which the kernel cannot settle, such as a deferred cell or a full table, reports it to its handler here.
//
// Steps stand in sections, such as one that converts a column and one that takes its cells. A section is planned when
// the kernel first reaches it. When its steps no longer fit, as after a widening, it is forgotten and so planned anew.

import * as abi from "../base/steps-abi.js";
import type { Handler, Kernel } from "./kernel.js";

type Argument = number | boolean;
/** It returns where the list goes on: NEXT_STEP or one of its kind. */
export type StepFunction<Arguments extends Argument[]> = (...values: Arguments) => number;

/** A step without a handler, which can be added to a list or called at once. */
export type Call = readonly [step: StepFunction<number[]>, ...values: number[]];

export function callNow([step, ...values]: Call): void {
  step(...values);
}

/** Adds the steps of a section. Sections may share one, and tell it by `subject` which is meant. */
type Planner = (subject: number) => void;

const unexpected: Handler = () => {
  throw new Error("numlane has a bug: a step without a handler has reported");
};

const UNEXPECTED_HANDLER = abi.PLANNING_HANDLER + 1;
/** The words of the section that is being planned. Planning is most of a short parse, so it allocates little. */
const planned: number[] = [];
let plannedWords = 0;

/** It lasts for one use of the kernel, and only one list runs at a time. */
export class StepList {
  private readonly handlers: Handler[] = [unexpected, (section) => this.plan(section), unexpected];
  private readonly planners: Planner[] = [];
  /** The rules that were added last, which most columns share, and the addresses of all others. */
  private lastRules: Uint8Array | undefined;
  private lastRulesAddress = 0;
  private otherRules: Map<Uint8Array, number> | undefined;

  constructor(readonly kernel: Kernel) {}

  /** A new section, as its address. */
  section(planner: Planner, subject = 0): number {
    const section = this.kernel.workspace.take(abi.SECTION_BYTES);
    const { words } = this.kernel;
    words[(section + abi.SECTION_PLANNER) >> 2] = this.planners.push(planner) - 1;
    words[(section + abi.SECTION_SUBJECT) >> 2] = subject;
    return section;
  }

  /** That of the section that is running, for a handler that several share. */
  get subject(): number {
    return this.kernel.get(abi.SUBJECT);
  }

  private plan(section: number): undefined {
    const { kernel, planners } = this;
    plannedWords = 0;
    planners[kernel.words[(section + abi.SECTION_PLANNER) >> 2]](kernel.words[(section + abi.SECTION_SUBJECT) >> 2]);
    planned[plannedWords++] = 0;
    const address = this.kernel.workspace.takeUncleared(4 * plannedWords);
    const { words } = this.kernel;
    for (let at = 0; at < plannedWords; at++) words[(address >> 2) + at] = planned[at];
    words[(section + abi.SECTION_STEPS) >> 2] = address;
  }

  /** Has a section planned anew when it is next reached. If it is running, it goes on with its old steps. */
  forget(section: number): void {
    this.kernel.words[(section + abi.SECTION_STEPS) >> 2] = 0;
  }

  /** Makes the sections follow one another. */
  link(sections: readonly number[]): void {
    const { words } = this.kernel;
    for (let at = 1; at < sections.length; at++) words[(sections[at - 1] + abi.SECTION_NEXT) >> 2] = sections[at];
  }

  /** Adds a step, of at most five arguments, to the section that is being planned. */
  add<Arguments extends Argument[]>(step: StepFunction<Arguments>, values: Arguments, handler?: Handler): void {
    planned[plannedWords++] = this.kernel.indexOf(step);
    planned[plannedWords++] = handler === undefined ? UNEXPECTED_HANDLER : this.handlers.push(handler) - 1;
    planned[plannedWords++] = values.length;
    for (let at = 0; at < values.length; at++) planned[plannedWords++] = (values[at] as number) | 0;
  }

  addCall(call: Call): void {
    this.add(call[0], call.slice(1) as number[]);
  }

  /** Adds work that JavaScript has to do for every window. */
  addHandler(handler: Handler): void {
    this.add(this.kernel.call.reportAlways, [], handler);
  }

  /** Adds a handler for the windows in which the current column has any of these HAS_ flags. */
  addOnFlags(flags: number, handler: Handler): void {
    this.add(this.kernel.call.reportFlags, [flags], handler);
  }

  /** Adds the step that puts a column's rules in force. */
  addRules(block: Uint8Array): void {
    const { lastRules } = this;
    if (lastRules !== block) {
      if (lastRules !== undefined)
        this.otherRules = (this.otherRules ?? new Map()).set(lastRules, this.lastRulesAddress);
      this.lastRulesAddress = this.otherRules?.get(block) ?? this.kernel.workspace.put(block);
      this.lastRules = block;
    }
    this.add(this.kernel.call.useRules, [this.lastRulesAddress, block.length]);
  }

  /** Runs until a step says STOP. An error of a handler ends it too. */
  run(first: number, last: number): void {
    const { kernel } = this;
    kernel.handlers = this.handlers;
    try {
      kernel.call.runSteps(first, last);
    } finally {
      kernel.handlers = undefined;
    }
  }
}
