import { expect, test } from "vitest";
import { parse } from "../../src/api/parse.ts";
import { replay, replayedAsItIs, storedOf } from "../../src/decode/replay.ts";
import { KeyReader } from "../../src/stats/keys.ts";
import { MeasureReader } from "../../src/stats/measure.ts";
import { idOf } from "../../src/stats/measure-types.ts";
import { GroupSink } from "../../src/stats/sink.ts";
import { FRESH_MEMORY } from "../../src/stats/space.ts";

test("counts of rows, values and buckets go past 32 bits", () => {
  const sink = GroupSink.forSummaries(true);
  const column = replayedAsItIs(storedOf(parse("1\n2\nx", "int32")), { name: "v" });
  replay([column], 3, sink);
  const groups = sink.takeGroups([column.field]);
  for (let turn = 0; turn < 33; turn++) groups.merge(groups.data(FRESH_MEMORY));
  const data = groups.data(FRESH_MEMORY);
  groups.close();
  const reader = new MeasureReader(data.measures.get(idOf("v")), false);
  expect(new KeyReader(data).rows(0)).toBe(3 * 2 ** 33);
  expect(reader.totals(0)).toMatchObject({ count: 2 ** 34, errors: 2 ** 33, whole: 3n * 2n ** 33n });
  expect(reader.bucketsOf(0).map(({ count }) => count)).toEqual([2 ** 33, 2 ** 33]);
});
