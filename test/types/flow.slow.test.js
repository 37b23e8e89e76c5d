import { join } from "node:path";
import { expect, test } from "vitest";
import { node, ROOT } from "../support/files.js";

test("types flow from the call to its result", () => {
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2022".split(" ");
  const { status, stdout } = node([
    join(ROOT, "node_modules/typescript/bin/tsc"),
    ...flags,
    join(ROOT, "test/types/flow.ts"),
  ]);
  expect([stdout, status]).toEqual(["", 0]);
});
