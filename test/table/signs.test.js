// Each sign of detection has an example, which it alone must decide.
import { describe, expect, test } from "vitest";
import { DELIMITER_SIGNS } from "../../src/detect/delimiter.ts";
import { HEADER_SIGNS } from "../../src/detect/header.ts";
import { LATER_HEADER_SIGNS } from "../../src/detect/heading.ts";
import { parseTable } from "../../src/index.ts";

function readingOf({ example, options }) {
  const { names, rowCount, notes } = parseTable(example, options);
  return { names, rowCount, notes };
}

function withoutSign(sign, read) {
  const { weight } = sign;
  sign.weight = 0;
  try {
    return read();
  } finally {
    sign.weight = weight;
  }
}

describe.each(Object.entries({ DELIMITER_SIGNS, HEADER_SIGNS, LATER_HEADER_SIGNS }))("in %s,", (_, signs) => {
  test.each(Object.entries(signs))("%s changes how its example is read", (_, sign) => {
    expect(withoutSign(sign, () => readingOf(sign))).not.toEqual(readingOf(sign));
  });
});
