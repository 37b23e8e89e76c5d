// One job in a process of its own: JOB INPUT [check | OUTPUT].
import pl from "nodejs-polars";

const [job, input, last] = process.argv.slice(2);
const { Int64, Float64, Utf8 } = pl;
const TIMES = { pickup: pl.Datetime("us"), dropoff: pl.Datetime("us") };
// A scan takes the types of all columns or of none.
const TRIP_SCHEMA = {
  ...{ vendor: Int64, ...TIMES, passengers: Int64, distance: Float64, stored: Utf8, from_zone: Int64, to_zone: Int64 },
  ...{ payment: Utf8, fare: Float64, tip: Float64, tolls: Float64, total: Float64 },
};

function figuresOf(series) {
  const count = series.length - series.nullCount();
  if (series.dtype.variant === "String") return { kind: "text", count };
  const isTime = series.dtype.variant === "Datetime";
  const numbers = (isTime ? series.cast(pl.Datetime("ms")) : series).cast(Float64);
  return { kind: isTime ? "time" : "number", count, min: numbers.min(), max: numbers.max(), sum: numbers.sum() };
}

async function printFigures(frame) {
  const { groupFigures, print, tableFigures } = await import("./figures.js");
  print(
    job === "readings" ? groupFigures(frame.rows()) : tableFigures(frame.height, frame.getColumns().map(figuresOf)),
  );
}

const FRAMES = {
  trips: () => pl.readCSV(input, { dtypes: TIMES }),
  events() {
    const time = pl.col("ts").str.strptime(pl.Datetime("ms"), "%Y-%m-%dT%H:%M:%S%.3fZ");
    return pl.scanJson(input).withColumn(time).collect();
  },
  readings: () =>
    pl
      .scanCSV(input, { sep: ";", hasHeader: false })
      .groupBy("column_1")
      .agg(...["min", "mean", "max"].map((name) => pl.col("column_2")[name]().alias(name)))
      .collect({ streaming: true }),
};

if (job === "ipc") await pl.scanCSV(input, { schema: TRIP_SCHEMA }).sinkIpc(last).collect();
else if (job === "read-ipc") await printFigures(pl.readIPC(input));
else {
  const frame = await FRAMES[job]();
  if (last) await printFigures(frame);
}
