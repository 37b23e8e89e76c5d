// The head is the start of the input, which is all that detection looks at. Lists of tokens have one too, so this file
// must not import a scanner of tables.

import { ParseError, type ProblemData, problemBehind } from "../base/errors.js";
import { NEXT_STEP, STOP } from "../base/steps-abi.js";
import type { Position, Scanner } from "../decode/scanner.js";
import { WindowLoop } from "../decode/window-loop.js";
import type { WindowView } from "../decode/window-view.js";
import type { Head } from "../input/lines.js";
import { sameLength } from "../input/transcoder.js";
import { Lease } from "../kernel/lease.js";

export const HEAD_BYTES = 1 << 20;

export const START: Position = { row: 0, offset: 0, line: 1, startsLine: true };

/**
 * Shows `visit` one window after another, until it returns true. A window may have no rows; the first has at most
 * `firstRows`, and the others `mostRows`. Returns the problem of a record that passes a limit, which ends the visit.
 */
export function visitWindows(
  { bytes, final }: Head,
  scanner: Scanner,
  visit: (view: WindowView) => boolean,
  mostRows = Infinity,
  firstRows = mostRows,
): ProblemData | undefined {
  try {
    new Lease().use((kernel) => {
      const loop = new WindowLoop(kernel, scanner, { bytes, final, measure: sameLength }, START);
      const limitTo = (rowsPerWindow: number): void =>
        loop.setLimits({ lastRow: Infinity, fullRow: Infinity, rowsPerWindow });
      const onWindow = (): number => {
        limitTo(mostRows);
        return visit(loop.view()) ? STOP : NEXT_STEP;
      };
      limitTo(firstRows);
      loop.setBody([loop.steps.section(() => loop.steps.addHandler(onWindow))]);
      loop.run();
    });
    return undefined;
  } catch (error) {
    if (error instanceof ParseError) return problemBehind(error);
    throw error;
  }
}
