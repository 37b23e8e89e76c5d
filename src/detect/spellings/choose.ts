// Chooses how each column is read. A sample proposes a spelling, a trial on the whole head counts the cells that it
// reads, and those that it does not read may propose a better one.

import type { ColumnPlan, Field } from "../../decode/field.js";
import type { Choice, Choices, Finding } from "../../formats/plan.js";
import type { ColumnOptions, DateOrder } from "../../values/options/token-options.js";
import type { Spelling } from "../../values/spellings.js";
import {
  ALL_MARKERS,
  bestSpelling,
  DATE_ORDERS,
  type Given,
  hasOpenOrder,
  hasOpenValues,
  mixedSymbols,
  needsBothWords,
  outweighs,
  readerFor,
  withoutDetectedLocale,
  withSpelling,
} from "../../values/spellings.js";
import { TYPES } from "../../values/types.js";
import type { ColumnVisit } from "./head-rows.js";
import { bytesOfHead, type HeadRows, Sampler, Trial, visitColumns } from "./head-rows.js";

/** A choice in progress. It yields the trials that it needs, and is resumed once they have run. */
type Steps<T> = Generator<readonly Trial[], T, void>;

const MAX_REFINEMENTS = 3;

/** The plan of a column that is read in a spelling. */
export function spelledPlan(plan: ColumnPlan, { type, ...chosen }: Spelling): ColumnPlan {
  return { ...plan, type, options: withSpelling(plan.options, chosen), chosen };
}

/** A trial runs without `round`, under which a unit that is too coarse would fail no cell. */
const trialOf = ({ plan }: Field, spelling: Spelling): Trial =>
  new Trial(spelledPlan(plan, { ...spelling, round: undefined }));

/** A trial of each order of day and month. */
const orderTrials = (field: Field, spelling: Spelling): Trial[] =>
  DATE_ORDERS.map((dateOrder) => trialOf(field, { ...spelling, dateOrder }));

/** The orders that read every date which needs one. */
const fullOrders = (trials: readonly Trial[]): DateOrder[] =>
  trials.flatMap(({ read, strays, field }) =>
    read === 0 || [...strays.keys()].some(needsOrder) ? [] : (field.options.dateOrder ?? []),
  );

/**
 * The spelling with the one order of day and month that fits the cells, though a few may contradict it. If no one order
 * does, the finding that says so.
 */
function* settleOrder(field: Field, spelling: Spelling, cells: readonly string[], done?: Trial): Steps<Choice> {
  const fitting = DATE_ORDERS.filter((dateOrder) => {
    const read = readerFor({ ...spelling, dateOrder }, field.options);
    return cells.every((cell) => read(cell) !== undefined || !needsOrder(cell));
  });
  // Mostly the cells at hand leave one order, and no other cell speaks against it.
  if (fitting.length === 1) {
    const likely = { ...spelling, dateOrder: fitting[0] };
    const trial = done !== undefined && spelling.dateOrder === fitting[0] ? done : trialOf(field, likely);
    if (trial !== done) yield [trial];
    if (![...trial.strays.keys()].some(needsOrder)) return { spelling: likely };
  }
  const trials = orderTrials(field, spelling);
  yield trials;
  const [best, ...others] = trials.toSorted((a, b) => b.read - a.read);
  const losesToBest = ({ read, field: { options } }: Trial): boolean => {
    const readOther = readerFor({ type: "timestamp" }, options);
    let [met, against] = [0, 0];
    for (const [cell, count] of best.strays) {
      met += count;
      if (readOther(cell) !== undefined) against += count;
    }
    // Only a sample of the failed cells is kept, so it stands for all of them.
    const onlyByOther = (against * best.failed) / (met || 1);
    return outweighs(best.read - read + onlyByOther, onlyByOther);
  };
  if (others.every(losesToBest)) return { spelling: { ...spelling, dateOrder: best.field.options.dateOrder } };
  return { findings: ["order"], orders: fullOrders(trials) };
}

/** For a column that stays text. Cells such as 17.08.19 may be versions, and are dates only once an order is stated. */
function* lookForDates(field: Field, sample: readonly string[], base: ColumnOptions): Steps<Choice> {
  if (!sample.every((cell) => /^\d\d?([-.])\d\d?\1\d\d$/.test(cell))) return {};
  const trials = orderTrials(field, { type: "timestamp", unit: "ms", ...base });
  yield trials;
  const orders = fullOrders(trials.filter(({ failed }) => failed === 0));
  return orders.length === 0 ? {} : { findings: ["order"], orders };
}

/** Whether a bool has only its one pair of words. It would read true, false, 0 and 1 beside any, and merge them. */
function* hasOnePair(field: Field, spelling: Spelling, trial: Trial): Steps<boolean> {
  if (trial.failed > 0 || (needsBothWords(spelling) && trial.truths < 3)) return false;
  const other = trialOf(field, {
    type: spelling.trueValues === undefined ? "float64" : "bool",
    missing: spelling.missing,
  });
  yield [other];
  return other.read === 0;
}

const isWrapped = (cell: string): boolean => /^="[^"]*"$/.test(cell);

function* chooseType(field: Field, sample: readonly string[], given: Given, base: ColumnOptions): Steps<Choice> {
  const { options } = given;
  const unwrapped: Choice = { spelling: { type: "string", unwrap: true } };
  const unwraps = (cells: readonly string[]): boolean => options.unwrap !== false && cells.some(isWrapped);
  if (unwraps(sample)) return unwrapped;
  const phones = sample.filter((cell) => /^\+[1-9]\d{6,14}$/.test(cell)).length;
  if (phones * 2 > sample.length && !sample.some((cell) => /^-\d|^\+\d{1,6}$/.test(cell)))
    return { spelling: { type: "string" }, findings: ["phone"] };

  let best: { spelling: Spelling; trial: Trial } | undefined;
  let strays: string[] = [];
  for (let round = 0; round <= MAX_REFINEMENTS && best?.trial.failed !== 0; round++) {
    const found = bestSpelling(sample, strays, given, 1 / 3);
    const spelling = found && { ...found, ...base };
    if (spelling === undefined || JSON.stringify(spelling) === JSON.stringify(best?.spelling)) break;
    const trial = trialOf(field, spelling);
    yield [trial];
    strays = [...new Set([...strays, ...trial.strays.keys()])];
    if (best !== undefined && trial.read <= best.trial.read) break;
    best = { spelling, trial };
  }
  if (best === undefined) return yield* lookForDates(field, sample, base);
  let { spelling, trial } = best;
  const cells = [...sample, ...strays];
  const isNumber = spelling.type === "auto" || spelling.type === "float64";
  if (unwraps(strays)) return unwrapped;
  if (isNumber && trial.failed > 0 && mixedSymbols(cells, options)) return { findings: ["mixed"] };
  if (trial.read < 9 * trial.failed || trial.field.state.altersCells) {
    if (spelling.dateOrder !== undefined && [...trial.strays.keys()].some(needsOrder))
      return { findings: ["order"], orders: [] };
    return spelling.type === "timestamp" && trial.read > trial.failed ? { findings: ["fewTimes"] } : {};
  }
  const hasStatedWords = (options.trueValues ?? options.falseValues) !== undefined;
  if (spelling.type === "bool" && !(hasStatedWords ? trial.failed === 0 : yield* hasOnePair(field, spelling, trial)))
    return {};
  if (hasOpenValues(cells, spelling, given)) {
    const other = trialOf(field, { ...spelling, decimal: ",", group: "." });
    yield [other];
    if (other.read >= trial.read) return { findings: ["marks"] };
  }
  if (spelling.dateOrder !== undefined) {
    const settled = yield* settleOrder(field, spelling, cells, trial);
    if (settled.spelling === undefined) return { ...settled, openDates: { ...spelling, dateOrder: undefined } };
    spelling = settled.spelling;
  }
  const findings: Finding[] = trial.field.state.hasAddedMarkers ? ["markers"] : [];
  return { spelling, findings: trial.failed > 0 ? [...findings, "strays"] : findings };
}

/** Chooses only the order of dates, for a column whose type is known. */
function* chooseOrder(field: Field, known: Spelling, given: Given): Steps<Choice> {
  const spelling = known.type === "timestamp" ? { ...withoutDetectedLocale(given), ...known } : known;
  const trial = trialOf(field, { ...spelling, dateOrder: given.options.dateOrder });
  yield [trial];
  const findings: Finding[] = trial.field.state.hasAddedMarkers ? ["markers"] : [];
  if (spelling.type !== "timestamp" || !hasOpenOrder(given) || ![...trial.strays.keys()].some(needsOrder))
    return { spelling, findings };
  const settled = yield* settleOrder(field, spelling, [...trial.strays.keys()]);
  if ((settled.spelling ?? spelling.dateOrder) !== undefined)
    return { spelling: settled.spelling ?? spelling, findings };
  return { ...settled, spelling, findings: [...findings, "order"] };
}

/** Whether a cell is a date only once an order is given. */
export function needsOrder(cell: string): boolean {
  const reads = (dateOrder?: Spelling["dateOrder"]): boolean =>
    readerFor({ type: "timestamp", unit: "s", dateOrder }, {})(cell.replace(/(:\d\d)[.,]\d+/, "$1")) !== undefined;
  return /^\W?\d\d?\D\d/.test(cell) && !reads() && DATE_ORDERS.some(reads);
}

export interface SpellingRequest {
  /** Without it, only the order of declared dates is chosen. */
  readonly isFull: boolean;
  hasOpenMarks(field: Field): boolean;
  /** What several files have agreed on. A column keeps that choice, but its dates can show another order. */
  readonly agreed?: Choices | undefined;
}

/**
 * It yields each pass that it needs over the heads, which are `headBytes` long in all, and goes on when that is done.
 */
export function* choosingSpellings(
  headBytes: number,
  { isFull, hasOpenMarks, agreed }: SpellingRequest,
): Generator<ColumnVisit, Choices, void> {
  const sampler = new Sampler(headBytes, ({ name, infersType }) => isFull && infersType && !agreed?.has(name));
  yield sampler.visit;
  const choices = new Map(agreed);
  const running = new Map<string, Steps<Choice>>();
  for (const [name, { field, cells, hasOnlyNumbers }] of sampler.samples) {
    const { options, rules, infersType, state } = field;
    const given = { options, hasOpenMarks: hasOpenMarks(field) };
    const base = isFull && field.takesMarkers ? { missing: ALL_MARKERS } : {};
    const known = agreed?.get(name);
    if (rules.sortable || rules.digitValues !== undefined) continue;
    if (known !== undefined) {
      if (known.spelling?.type === "timestamp") running.set(name, chooseOrder(field, known.spelling, given));
    } else if (hasOnlyNumbers && cells.length > 0 && !cells.some((cell) => cell[0] === "+"))
      choices.set(name, { spelling: { type: "auto", ...base } });
    else if (cells.length > 0) running.set(name, chooseType(field, cells, given, base));
    else if (!infersType && (isFull ? TYPES[state.type].kind !== "text" : state.type === "timestamp"))
      running.set(name, chooseOrder(field, { type: state.type, ...base }, given));
    if (running.has(name)) choices.set(name, {});
  }
  while (running.size > 0) {
    const trials = new Map<string, readonly Trial[]>();
    for (const [name, steps] of running) {
      const step = steps.next();
      if (!step.done) trials.set(name, step.value);
      else if (running.delete(name)) choices.set(name, step.value);
    }
    if (trials.size === 0) break;
    yield (view, { name, source }) => {
      for (const trial of trials.get(name) ?? []) trial.add(view, source);
    };
  }
  return choices;
}

export function chooseSpellings(rows: HeadRows, request: SpellingRequest): Choices {
  const choosing = choosingSpellings(bytesOfHead(rows), request);
  for (let step = choosing.next(); ; step = choosing.next()) {
    if (step.done) return step.value;
    visitColumns(rows, step.value);
  }
}
