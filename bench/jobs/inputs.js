// The seeded files of the whole jobs.
import { appendFileSync, writeFileSync } from "node:fs";
import { seeded } from "../random.js";

const ROWS_AT_ONCE = 100_000;

function writeLines(path, count, header, line) {
  const random = seeded(7);
  writeFileSync(path, header === undefined ? "" : `${header}\n`);
  for (let first = 0; first < count; first += ROWS_AT_ONCE) {
    const rows = Array.from({ length: Math.min(ROWS_AT_ONCE, count - first) }, (_, at) => line(random, first + at));
    appendFileSync(path, `${rows.join("\n")}\n`);
  }
  return path;
}

const clock = (seconds) => new Date(seconds * 1000).toISOString().slice(0, 19).replace("T", " ");
const amount = (cents) => String(cents / 100);

function trip(random, row) {
  const pickup = 1704067200 + row * 3 + random.between(0, 600);
  const miles = Math.round(-300 * Math.log(1 - random.fraction()));
  const fare = 300 + Math.round(miles * 0.35) * 10;
  const tip = random.fraction() < 0.3 ? 0 : Math.round(fare * random.fraction() * 0.3);
  const tolls = random.fraction() < 0.1 ? 694 : 0;
  return [
    random.between(1, 2),
    clock(pickup),
    clock(pickup + random.between(60, 3600)),
    random.fraction() < 0.05 ? "" : random.between(1, 6),
    amount(miles),
    random.fraction() < 0.02 ? "Y" : "N",
    random.between(1, 265),
    random.between(1, 265),
    random.pick(["card", "card", "card", "cash", "dispute", "no charge"]),
    ...[fare, tip, tolls, fare + tip + tolls].map(amount),
  ].join();
}

const TRIP_NAMES = "vendor,pickup,dropoff,passengers,distance,stored,from_zone,to_zone,payment,fare,tip,tolls,total";
export const writeTrips = (path, rows = 3e6) => writeLines(path, rows, TRIP_NAMES, trip);

const event = (random, row) =>
  JSON.stringify({
    ts: new Date(1.7e12 + row * 137).toISOString(),
    level: random.pick(["info", "info", "info", "warn", "error"]),
    path: `/${random.pick(["api/items", "static", "search", "users"])}/${random.digits(1, 5)}`,
    status: random.pick([200, 200, 200, 200, 304, 404, 500]),
    bytes: random.digits(2, 6),
    ms: random.between(1, 300_000) / 1000,
    user: random.digits(3, 7),
  });

const SYLLABLES = "ba da ga ka la ma na ra sa ta bur del gon kir lim mon nor port sur vik ão ü".split(" ");

/** Readings of 413 stations, whose names are 12 bytes long on average. */
export function writeReadings(path, rows = 40e6) {
  const random = seeded(3);
  const word = () => Array.from({ length: random.between(2, 5) }, () => random.pick(SYLLABLES)).join("");
  const names = new Set();
  while (names.size < 413) names.add(random.fraction() < 0.3 ? `${word()} ${word()}` : word());
  const stations = [...names].map((name) => [name, random.between(-100, 300)]);
  return writeLines(path, rows, undefined, ({ pick, between }) => {
    const [name, usual] = pick(stations);
    return `${name};${((usual + between(-150, 150) + between(-150, 150)) / 10).toFixed(1)}`;
  });
}

export const writeEvents = (path, rows = 1.5e6) => writeLines(path, rows, undefined, event);
