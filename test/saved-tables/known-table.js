// Tables whose cells are known. A cell is { text }, with `value` if it is a number or a boolean, or `isGap`.

const list = (text) => text.split("|");
const PEOPLE = list("Ann Lee|Bob|José García|Zoë|O'Brien|D'Angelo|Müller|François|Søren|Smith, John|Mary-Jane|Chen");
const CITIES = list("Paris|New York|São Paulo|Zürich|Oslo|St. John's|Málaga|Leeds|Washington, DC|'s-Hertogenbosch");
const STATES = list("open|closed|pending|new|paid|failed|active");
const PATHS = list("C:\\tmp\\a.txt|C:\\Users\\new\\|D:\\data\\raw.csv|/var/log/app.log|\\\\server\\share|img/a b.png");
const PHRASES = [
  ...list("ok|call back later|in stock|no reply|see above|it's fine|'80s music|£5 off|café au lait|paid 20 €"),
  ...list('warm, dry|red, green, blue|1,2|late; resent|item #4|9" pan|pipe 12"|say "hi"|"Best" buy|a 5\'10" frame'),
  ...list('he said "no, thanks"|first line\nsecond line|12 Main St,\nLeeds|to do:\n- pack\n- ship'),
  "this | that",
];

export const chance = (random, share) => random.fraction() < share;
/** One of the values of `[weight, value]` pairs. */
export function weighted(random, ...pairs) {
  let left = random.fraction() * pairs.reduce((sum, [weight]) => sum + weight, 0);
  for (const [weight, value] of pairs) {
    left -= weight;
    if (left < 0) return value;
  }
  return pairs[0][1];
}

export function numberCell(value, places, { decimal, group } = { decimal: "." }) {
  const plain = value.toFixed(places);
  const [whole, fraction] = plain.split(".");
  const grouped = group ? whole.replace(/\B(?=(\d{3})+$)/g, group) : whole;
  const text = fraction ? grouped + decimal + fraction : grouped;
  return { text, value: Number(plain), isLocal: text !== plain };
}

const padded = (number, length) => String(number).padStart(length, "0");
const texts = (choices) => (random) => () => ({ text: random.pick(choices) });
const fractions = (low, high, placeChoices) => (random, marks) => {
  const places = random.pick(placeChoices);
  const top = random.pick([high, high / 10, high / 100]);
  return () =>
    numberCell(random.between(low * 10 ** places, Math.ceil(top * 10 ** places)) / 10 ** places, places, marks);
};

/** Each kind has names, perhaps a unit, and a maker that settles a column's style and then gives its cells. */
const KINDS = {
  id: {
    names: list("id|ID|order_id|No."),
    cells(random) {
      const first = random.pick([1, 1, 101, 48213]);
      return (row) => numberCell(first + row, 0);
    },
  },
  count: {
    names: list("qty|count|Units sold|n|visits"),
    unit: "pcs",
    cells(random, marks) {
      const digits = random.pick([1, 2, 3, 5, 7]);
      return () => numberCell(random.digits(1, digits), 0, marks);
    },
  },
  price: { names: list("price|amount|Cost (net)|balance|Größe"), unit: "EUR", cells: fractions(0, 9000, [2]) },
  measure: { names: list("temp|reading|delta|level"), unit: "degC", cells: fractions(-5, 400, [1, 1, 2, 3]) },
  coordinate: { names: list("lat|lon|Latitude|x|y"), unit: "deg", cells: fractions(-90, 90, [4, 5, 6]) },
  year: { names: list("year|born|Year"), cells: (random) => () => numberCell(random.between(1950, 2024), 0) },
  date: {
    names: list("date|created_at|Start date"),
    cells(random) {
      const shape = random.pick(["Y-M-D", "Y-M-D", "Y-M-D 08:D:M", "Y-M-DT17:M:DZ", "D.M.Y", "M/D/Y"]);
      return () => {
        const parts = { Y: random.between(2015, 2024), M: random.between(1, 12), D: random.between(1, 28) };
        return { text: shape.replace(/[YMD]/g, (part) => padded(parts[part], 2)) };
      };
    },
  },
  code: {
    names: list("code|sku|zip|ref"),
    cells(random) {
      const prefix = random.pick(["0", "AB-", "X", "SKU"]);
      return () => ({ text: prefix + padded(random.between(1, 9999), 4) });
    },
  },
  person: { names: list("name|Customer|author|Full name"), cells: texts(PEOPLE) },
  city: { names: list("city|place|Région"), cells: texts(CITIES) },
  state: { names: list("status|state|stage"), cells: texts(STATES) },
  path: { names: list("path|file"), cells: texts(PATHS) },
  phrase: { names: list("note|comment|Description|Size, colour"), cells: texts(PHRASES) },
  flag: {
    names: list("active|is_member|done"),
    cells(random) {
      const words = list(random.pick(["true|false", "TRUE|FALSE", "True|False"]));
      return () => {
        const value = chance(random, 0.5);
        return { text: words[value ? 0 : 1], value };
      };
    },
  },
};
const NUMERIC = list("count|count|price|price|measure|coordinate");
const ANY = [...NUMERIC, ...list("year|date|date|code|person|person|city|state|path|phrase|phrase|flag")];

function kindsOf(random, heading) {
  const width = chance(random, 0.7) ? random.between(2, 5) : random.between(1, 12);
  const several = (pick) => Array.from({ length: Math.max(width - 1, 1) }, pick);
  if (heading === "years") {
    const kind = random.pick(NUMERIC);
    return [random.pick(["city", "state", "code"]), ...several(() => kind)];
  }
  if (heading === "units") return [random.pick(NUMERIC), ...several(() => random.pick(NUMERIC))];
  return Array.from({ length: width }, (_, at) => (at === 0 && chance(random, 0.35) ? "id" : random.pick(ANY)));
}

/** `{ names, units, rows }`. `gap` is how the saving tool writes no value. */
export function knownTable(random, { heading, marks, gap }) {
  const kinds = kindsOf(random, heading);
  const length = random.between(2, weighted(random, [4, 6], [5, 30], [1, 200]));
  const [firstYear, step] = [random.between(1960, 2012), random.pick([1, 1, 5])];
  const names = [];
  const columns = kinds.map((kind, at) => {
    const name = heading === "years" && at > 0 ? String(firstYear + at * step) : random.pick(KINDS[kind].names);
    names.push(names.includes(name) ? `${name}${at}` : name);
    const cell = KINDS[kind].cells(random, marks);
    const gaps = kind !== "id" && chance(random, 0.25) ? random.pick([0.05, 0.2, 0.6]) : 0;
    const filled = random.between(0, length - 1);
    const gapCell = { text: kinds.length === 1 ? "NA" : gap, isGap: true };
    return Array.from({ length }, (_, row) => (row !== filled && chance(random, gaps) ? gapCell : cell(row)));
  });
  const rows = Array.from({ length }, (_, row) => columns.map((column) => column[row]));
  return { names, units: kinds.map((kind) => KINDS[kind].unit), rows };
}
