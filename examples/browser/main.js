import { revive } from "numlane";
import { sample } from "./sample.js";

const FIRST_ROWS = 10;
const LONGEST_CELL = 200;
/** Browsers round their clocks, so shorter times say little. */
const SHORTEST_RACE_MS = 5;
const PER_SECOND = { s: 1n, ms: 1000n, us: 1_000_000n, ns: 1_000_000_000n };

const byId = (id) => document.getElementById(id);

/** Strings become text nodes, so nothing in a file can turn into markup. */
function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

const row = (cells) => element("tr", ...cells.map((cell) => element("td", cell)));

function bars(counts) {
  const most = Math.max(...counts);
  const chart = Object.assign(element("div"), { className: "histogram" });
  for (const count of counts) {
    const bar = Object.assign(element("span"), { title: `${count} values` });
    bar.style.height = count === 0 ? "0" : `max(${(100 * count) / most}%, 1px)`;
    chart.append(bar);
  }
  return chart;
}

function textOf(value, { type, unit }) {
  if (value === null) return "";
  if (type === "timestamp") return new Date(Number((value * 1000n) / PER_SECOND[unit])).toISOString();
  const text = String(value);
  return text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text;
}

function cellOf(column, index) {
  const hasFailed = (column.errors[index >> 3] >> (index & 7)) & 1;
  return hasFailed ? element("em", "flagged") : textOf(column.get(index), column);
}

function show(name, { rowCount, names, columns, notes, problems }, summaries) {
  byId("status").textContent = `${name}: ${rowCount.toLocaleString("en")} ${rowCount === 1 ? "row" : "rows"}`;
  byId("names").replaceChildren(...names.map((name) => element("th", name)));
  const firstRow = (_, index) => row(columns.map((column) => cellOf(column, index)));
  byId("rows").replaceChildren(...Array.from({ length: Math.min(rowCount, FIRST_ROWS) }, firstRow));
  const columnRow = ({ count, missing, errors, min, max, histogram }, at) => {
    const extremes = [min, max].map((value) => textOf(value, columns[at]));
    return row([names[at], columns[at].type, count, missing, errors, ...extremes, bars(histogram)]);
  };
  byId("columns").replaceChildren(...summaries.map(columnRow));
  byId("notes").replaceChildren(...notes.map((note) => element("li", note)));
  byId("problems").replaceChildren(...problems.map(({ line, column = "", message }) => row([line, column, message])));
  byId("flagged").hidden = problems.length === 0;
}

function raceText({ ours, theirs, method, part }) {
  const times = `numlane read ${part} in ${ours.toFixed(1)} ms. Plain JavaScript (${method}) took ${theirs.toFixed(1)} ms.`;
  if (Math.max(ours, theirs) < SHORTEST_RACE_MS || Math.min(ours, theirs) === 0)
    return `${times} The file is too small for a fair comparison.`;
  const ratio = (Math.max(ours, theirs) / Math.min(ours, theirs)).toFixed(1);
  if (ratio === "1.0") return `${times} They were equally fast.`;
  return `${times} So ${ours < theirs ? "numlane" : "plain JavaScript"} was ${ratio} times as fast.`;
}

let worker;

function open(file) {
  if (file === undefined) return;
  const results = document.querySelector("main");
  results.hidden = true;
  byId("status").textContent = `Reading ${file.name}…`;
  byId("race").textContent = "Timing numlane and plain JavaScript…";
  const fail = (why) => {
    if (results.hidden) byId("status").textContent = `${file.name} could not be read: ${why}`;
    else byId("race").textContent = `The timing failed: ${why}`;
  };
  // Ending the worker drops whatever it was still doing for the last file.
  worker?.terminate();
  worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  worker.onerror = ({ message = "the worker did not start" }) => fail(message);
  worker.onmessage = ({ data: { table, summaries, times, failure } }) => {
    if (failure !== undefined) fail(failure);
    else if (times !== undefined) byId("race").textContent = raceText(times);
    else {
      show(file.name, revive(table), summaries);
      results.hidden = false;
    }
  };
  worker.postMessage(file);
}

byId("file").addEventListener("change", ({ target }) => open(target.files[0]));
byId("sample").addEventListener("click", () => open(new File([sample()], "sample.csv")));
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  open(event.dataTransfer.files[0]);
});
