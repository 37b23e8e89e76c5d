// Tables and logs for `infer: "full"`, with markers and strays, and with surprises after the first MiB.
const dayOf = (random) => new Date(Date.UTC(2000, 0, random.between(1, 9000))).toISOString().slice(0, 10);

/** Each makes a column's usual cell, and lists what may come late. */
const COLUMNS = [
  [(random) => String(random.between(0, 9999)), ["2.5", "007", "12345678901234567891", "true"]],
  [(random) => `${random.between(0, 9999) / 100}%`, ["5", "5%%"]],
  [(random) => `$${random.between(0, 999)}`, ["€5", "R$5", "($2.50)"]],
  [(random) => dayOf(random).split("-").reverse().join("/"), ["02/25/2024", "31/02/2024"]],
  [(random) => `${dayOf(random)}T10:00:00.123456Z`, ["2024-01-01T00:00:00.123456789Z"]],
  [(random) => `${random.between(1, 999)}ms`, ["5"]],
  [(random) => random.pick(["yes", "No"]), ["maybe"]],
  [(random) => `="00${random.between(0, 999)}"`, ["plain"]],
];

export function spelledTable(random, leastBytes) {
  const columns = Array.from({ length: random.between(2, 5) }, () => random.pick(COLUMNS));
  const isKeyed = random.fraction() < 0.3;
  const lines = isKeyed ? [] : [columns.map((_, at) => `c${at}`).join(",")];
  for (let size = 0, rows = random.between(2, 80); size < leastBytes || rows-- > 0; size += lines.at(-1).length + 1) {
    const cells = columns.map(([usual, late]) => {
      const odds = random.fraction();
      if (size > 1_200_000 && odds < 0.0001) return random.pick(late);
      return odds > 0.98 ? random.pick(["", "NA", "--", "#DIV/0!", "12O5"]) : usual(random);
    });
    lines.push(
      isKeyed ? JSON.stringify(Object.fromEntries(cells.map((cell, at) => [`c${at}`, cell]))) : cells.join(","),
    );
  }
  return { bytes: Buffer.from(`${lines.join("\n")}\n`), options: { infer: "full" }, isKeyed };
}
