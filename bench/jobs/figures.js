// What every contender prints when its result is checked: the number of rows, and then for each column in turn
//
//   text      its count of values
//   a time    its count, and its least and greatest value in milliseconds
//   a number  its count, least and greatest value, and sum

/** `columns` have `kind` and those figures. */
export const tableFigures = (rows, columns) =>
  [
    rows,
    ...columns.flatMap(({ kind, count, min, max, sum }) =>
      [count, min, max, sum].slice(0, { text: 1, time: 3, number: 4 }[kind]),
    ),
  ].map(Number);

/** A column's figures, from numlane's summary of it. Declared times count nanoseconds. */
export function ofSummary(type, { count, min, max, sum }) {
  if (type !== "timestamp") return { kind: type === "string" ? "text" : "number", count, min, max, sum };
  return { kind: "time", count, min: BigInt(min) / 1_000_000n, max: BigInt(max) / 1_000_000n };
}

/** Each group's figures, in the order of the keys. A group is its key and then its figures. */
export const groupFigures = (groups) => groups.toSorted(([a], [b]) => (a < b ? -1 : 1)).flat();

export const print = (figures) => console.log(JSON.stringify(figures));
