// One job in a process of its own: JOB INPUT [check | OUTPUT].
import pl from "nodejs-polars";

const [job, input, last] = process.argv.slice(2);
const DATES = { tryParseDates: true };

function print(frame, [whole, fraction, filled, time]) {
  const column = (name) => frame.getColumn(name);
  const latest = column(time).cast(pl.Datetime("ms")).cast(pl.Float64).max() / 1000;
  const count = frame.height - column(filled).nullCount();
  console.log([frame.height, column(whole).cast(pl.Float64).sum(), column(fraction).sum(), count, latest].join(" "));
}

const TRIP_FIGURES = ["passengers", "total", "passengers", "dropoff"];
if (job === "trips") {
  const frame = pl.readCSV(input, DATES);
  if (last) print(frame, TRIP_FIGURES);
} else if (job === "events") {
  const time = pl.col("ts").str.strptime(pl.Datetime("ms"), "%Y-%m-%dT%H:%M:%S%.3fZ");
  const frame = await pl.scanJson(input).withColumn(time).collect();
  if (last) print(frame, ["bytes", "ms", "path", "ts"]);
} else if (job === "readings") {
  const names = ["min", "mean", "max"];
  const frame = await pl
    .scanCSV(input, { sep: ";", hasHeader: false })
    .groupBy("column_1")
    .agg(...names.map((name) => pl.col("column_2")[name]().alias(name)))
    .collect({ streaming: true });
  if (last) console.log([frame.height, ...names.map((name) => frame.getColumn(name).sum())].join(" "));
} else if (job === "ipc") await pl.scanCSV(input, { parseDates: true }).sinkIpc(last).collect();
else if (job === "read-ipc") print(pl.readIPC(input), TRIP_FIGURES);
