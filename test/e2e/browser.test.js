import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { build, preview } from "vite";
import { afterAll, afterEach, beforeAll, beforeEach, expect, inject, test } from "vitest";
import { ROOT } from "../support/files.js";

// A worker takes its policy from its own response, not from the page.
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src data:";
const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

let server;
let browser;
let page;
let complaints;

beforeAll(async () => {
  const root = join(inject("project"), "page");
  cpSync(join(ROOT, "examples/browser"), root, { recursive: true });
  await build({ root, logLevel: "warn" });
  server = await preview({
    root,
    preview: { host: "127.0.0.1", port: 0, headers: { "Content-Security-Policy": POLICY } },
  });
  const executablePath = process.env.CHROMIUM ?? String(execFileSync("which", ["chromium"])).trim();
  browser = await chromium.launch({ executablePath, args: OFFLINE });
});

afterAll(() => Promise.all([browser?.close(), server?.close()]));

beforeEach(async () => {
  complaints = [];
  page = await browser.newPage();
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => complaints.push(message.text()));
  await page.goto(server.resolvedUrls.local[0]);
});

afterEach(() => expect(complaints).toEqual([]));

const cellsOf = (id) =>
  page.$$eval(`#${id} tr`, (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
const raced = (method) => page.getByText(new RegExp(`^numlane read this file in .* JavaScript \\(${method}`)).waitFor();

async function drop(name, text) {
  await page.evaluate(
    ([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    [name, text],
  );
}

test("the sample shows its columns, histograms and flagged row, and a worker runs the race", async () => {
  await page.click("#sample");
  await raced("split");
  const [id, ...others] = await cellsOf("columns");
  expect(id).toEqual(["id", "int64", "199999", "0", "1", "1800000000000000000", "1800000000000199999", ""]);
  expect(others.map((cells) => cells[1])).toEqual(["string", "float64", "int32"]);
  expect((await cellsOf("problems")).map(([line]) => line)).toEqual(["43", "43", "43", "43"]);
  expect((await page.locator(".histogram span").first().boundingBox()).height).toBeGreaterThan(20);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
});

test("a dropped access log is detected", async () => {
  await drop("access.log", '::1 - - [10/Oct/2000:13:55:36 -0700] "GET / HTTP/1.0" 200 2326 "-" "curl"\n'.repeat(3));
  await raced("a regular expression");
  const time = (await cellsOf("columns")).find(([name]) => name === "time");
  expect(time.slice(1, 6)).toEqual(["timestamp", "3", "0", "0", "2000-10-10T20:55:36.000Z"]);
});

test("markup in a chosen file stays text", async () => {
  const buffer = Buffer.from("<img src=x>,n\n1,2\n<b>3\n<b>4</b>,5\n");
  await page.setInputFiles("#file", { name: "<i>.csv", mimeType: "text/csv", buffer });
  await raced("split");
  expect((await cellsOf("columns"))[0][0]).toBe("<img src=x>");
  expect(await page.textContent("#names th")).toBe("<img src=x>");
  expect((await cellsOf("rows"))[2]).toEqual(["<b>4</b>", "5"]);
  expect(await page.locator("img, b, i").count()).toBe(0);
});

const choose = (name, buffer) => page.setInputFiles("#file", { name, mimeType: "application/octet-stream", buffer });

test("gzip is unpacked, and the first ten rows are shown", async () => {
  const rows = Array.from({ length: 30 }, (_, n) => [`city ${n}`, `${9007199254740993n + BigInt(n)}`]);
  const packed = gzipSync(`city,id\n${rows.join("\n")}\n`);
  await choose("cities", packed);
  await raced("split");
  expect(await cellsOf("rows")).toEqual(rows.slice(0, 10));
  await choose("cut.gz", packed.subarray(0, 60));
  await page.getByText(/^cut.gz could not be read: the browser could not unpack it/).waitFor();
});

test("the page is no wider than a phone", async () => {
  await page.setViewportSize({ width: 375, height: 667 });
  const long = "long".repeat(40);
  await choose(`${long}.csv`, Buffer.from(`${long},b,c\n1,${long},3\n4\n5,x,7\n8,y,9\n`));
  await raced("split");
  expect(await page.isVisible("#flagged")).toBe(true);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});

test("a file that cannot be read says why", async () => {
  await drop("wide.csv", "a,".repeat(20_000).concat("b\n").repeat(2));
  await page.getByText(/^wide.csv could not be read: .*16,?384/).waitFor();
  expect(await page.isHidden("main")).toBe(true);
});
