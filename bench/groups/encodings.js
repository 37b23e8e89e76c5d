// A table in Windows-1252, against the same table in UTF-8.
import { parseTable } from "../../dist/index.js";
import { race } from "../race.js";
import { lines } from "../random.js";
import { verdict } from "../report.js";
import { MIXED_HEADER, mixedRow } from "../samples.js";

const ROWS = 500_000;
const NAMES = ["José", "Müller", "Besançon", "São Paulo", "Tromsø"];
/** The share of rows with an accent, and the most times slower that the table may be. */
const TABLES = { "accents in most rows": [0.9, 3], "mostly ASCII": [0.01, 2] };

export async function encodings() {
  const verdicts = [];
  for (const [name, [share, most]] of Object.entries(TABLES)) {
    const row = (random) => `${mixedRow(random).join()},${random.fraction() < share ? random.pick(NAMES) : "Smith"}`;
    const utf8 = lines(ROWS, row, { header: `${MIXED_HEADER},who` });
    const western = Buffer.from(new TextDecoder().decode(utf8), "latin1");
    const entrants = [
      { name: "plain", run: () => parseTable(utf8), bytes: utf8 },
      { name, run: () => parseTable(western), bytes: western },
    ];
    const times = await race(entrants, { roundMs: 150 });
    verdicts.push(verdict(`Windows-1252, ${name} ÷ UTF-8`, times[name] / times.plain, most, { atMost: true }));
  }
  return { verdicts };
}
