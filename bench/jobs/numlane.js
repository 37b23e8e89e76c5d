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
  const of = (name) => summarize(table.column(name));
  const latest = (name) => Number(of(name).max) / { ms: 1e3, us: 1e6, ns: 1e9 }[table.column(name).unit];
  const figures = {
    trips: () => [of("passengers").sum, of("total").sum, of("passengers").count, latest("dropoff")],
    events: () => [of("bytes").sum, of("ms").sum, of("path").count, latest("ts")],
    readings: () => ["min", "mean", "max"].map((name) => of(`value_${name}`).sum),
  };
  console.log([table.rowCount, ...figures[job]()].join(" "));
}
