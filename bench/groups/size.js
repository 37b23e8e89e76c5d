import { gzipSync } from "node:zlib";
import { bundleOf } from "../bundles.js";
import { verdict } from "../report.js";

const MOST_KILOBYTES = { tryParse: 12, parse: 50, parseTable: 105 };

export const size = () => ({
  verdicts: Object.entries(MOST_KILOBYTES).map(([name, most]) =>
    verdict(`${name}, bundled and gzipped`, gzipSync(bundleOf(name)).length / 1000, most, {
      atMost: true,
      unit: " kB",
    }),
  ),
});
