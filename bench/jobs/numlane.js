// One job in a process of its own: JOB INPUT [check]. With `check`, it prints figures that all contenders must share.
import { aggregateFile, readTable } from "../../dist/node.js";

const [job, input, check] = process.argv.slice(2);
const types = job === "events" ? { ts: "timestamp" } : { pickup: "timestamp", dropoff: "timestamp" };
const table =
  job === "readings"
    ? await aggregateFile(
        input,
        { by: ["station"], stats: { value: ["min", "mean", "max"] } },
        { header: ["station", "value"] },
      )
    : await readTable(input, { types });
if (check) {
  const { summarize } = await import("../../dist/index.js");
  const { groupFigures, ofSummary, print, tableFigures } = await import("./figures.js");
  const groupOf = (row) => [row.station, row.value_min, row.value_mean, row.value_max];
  const figuresOf = (column) => ofSummary(column.type, summarize(column));
  if (job === "readings") print(groupFigures(table.toObjects().map(groupOf)));
  else print(tableFigures(table.rowCount, table.columns.map(figuresOf)));
}
