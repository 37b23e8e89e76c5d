// Windows-1252 by detection, and code pages by table. TextDecoder is the oracle.
import { expect, test } from "vitest";
import { parseTable, parseTableStream } from "../../dist/index.js";
import { planSplits, readTable } from "../../dist/node.js";
import { saved } from "../support/files.js";
import { collect, cutEvery, joinedOutcomes, latin1, tableOutcomes } from "../support/helpers.js";

const decoded = (input, encoding) => new TextDecoder(encoding).decode(input, { stream: true });
const NOTE = expect.stringMatching(/Windows-1252.*encoding/);
const tableOf = (cells) => `name;n\n${cells.split("|").join(";1\n")};1\n`;

/** Finds each character's bytes by decoding one byte, and then two. */
function encoded(text, encoding) {
  const decoder = new TextDecoder(encoding);
  const codes = new Map([...text].map((character) => [character, undefined]));
  const learn = (...code) => {
    const character = decoder.decode(Uint8Array.from(code), { stream: true }) + decoder.decode();
    if (codes.has(character)) codes.set(character, codes.get(character) ?? code);
  };
  for (let byte = 0; byte < 256; byte++) learn(byte);
  for (let lead = 0x81; lead < 255 && [...codes.values()].includes(undefined); lead++) {
    for (let byte = 0x40; byte < 255; byte++) learn(lead, byte);
  }
  expect([...codes.values()]).not.toContain(undefined);
  return Uint8Array.from([...text].flatMap((character) => codes.get(character)));
}

test.each([
  "José|£5",
  "café",
  "5 €|€7|x",
  "20°C|5 µg|12 m²|3 m³",
  "Müller|Straße|Größe|KÖLN|Österreich",
  "Besançon|cœur|à Paris|l’été|Noël|août|où|« déjà »|créée|Île|ÉCOLE|Liège",
  "España|¿Qué?|Málaga|Ñuñoa|1º|2ª",
  "São Paulo|Conceição|ações|você|Covilhã",
  "città|Forlì|però|più|caffè",
  "Århus|Tromsø|Næstved|Jyväskylä|Växjö|Bjørn|Hämeenlinna",
  "Þórður|Reykjavík|Ísafjörður|Mývatn",
  "it’s|“quoted”|a – b|Acme®",
])("the Western text %s is detected as Windows-1252, with a note", (cells) => {
  const table = parseTable(encoded(tableOf(cells), "windows-1252"), { types: { name: "string" } });
  expect([table.column("name").toArray(), table.notes]).toEqual([cells.split("|"), [NOTE]]);
});

test.each([
  ["windows-1251", "Москва|Иван"],
  ["windows-1251", "да|м|ж"],
  ["koi8-r", "Москва|Иван"],
  ["ibm866", "Москва|Иван"],
  ["windows-1253", "Αθήνα|ναι"],
  ["windows-1255", "שלום|כן"],
  ["windows-1256", "مصر|دبي"],
  ["windows-874", "ไทย|กรุงเทพ"],
  ["shift_jis", "東京|男|テスト"],
  ["euc-jp", "東京|男"],
  ["gbk", "北京|男|A型"],
  ["big5", "台北|一|功"],
  ["euc-kr", "서울|남"],
  ["windows-1250", "Kraków|Wrocław"],
  ["windows-1250", "Gdańsk|Kraków"],
  ["iso-8859-2", "Łódź|Śląsk"],
  ["windows-1250", "Novák|Dvořák"],
  ["windows-1250", "Černý|Novák"],
  ["windows-1250", "Petrović|Kovač"],
  ["windows-1250", "Grčka|Njemačka"],
  ["windows-1257", "Rīga|Armēnija"],
  ["windows-1250", "Győr|Pécs"],
  ["windows-1250", "Bucureşti|Bacău"],
  ["windows-1254", "Yılmaz|Öztürk"],
  ["windows-1254", "Doğan|Şahin|Çelik"],
  ["windows-1257", "Šiauliai|Panevėžys"],
  ["macintosh", "José|Müller"],
  ["macintosh", "Köln|Malmö"],
  ["macintosh", "España|María|León"],
])("the %s text %s is flagged, and not taken for Windows-1252", (encoding, cells) => {
  const table = parseTable(encoded(tableOf(cells), encoding), { header: true });
  expect(table.errorCount).toBe(cells.split("|").length);
});

test.each([
  ["DOS 850", "Jos\x82|K\x94ln"],
  ["DOS 850", "Stra\xe1e|M\xa0laga|Espa\xa4a"],
  ["UTF-8 with a Western byte", "Jos\xc3\xa9|caf\xe9|M\xfcller"],
  ["UTF-8 that is cut", "Jos\xc3"],
  ["a damaged byte", "ab\xffcd|1\xe92"],
  ["junk", "caf\xe9|\x03\x00\x17"],
])("%s is flagged, and not taken for Windows-1252", (_, cells) => {
  const table = parseTable(latin1(tableOf(cells)), { header: true });
  expect(table.errorCount).toBeGreaterThan(0);
  expect(table.notes).not.toContainEqual(NOTE);
});

test("a stated encoding, a byte-order mark and a late accent leave the input UTF-8", () => {
  const text = tableOf("caf\xe9");
  expect(parseTable(latin1(text), { encoding: "utf-8" }).errorCount).toBe(1);
  expect(parseTable(latin1(`\xef\xbb\xbf${text}`)).errorCount).toBe(1);
  expect(parseTable(Buffer.from(tableOf(`${"abcdefghijklmnop|".repeat(60_000)}caf\xe9`), "latin1")).errorCount).toBe(1);
});

test("chunks, files and splits agree, and offsets count the input's own bytes", async () => {
  const text = `name;n\n${"José Müller;1\n".repeat(3000)}René;x\n`;
  const [input, options] = [latin1(text), { types: { n: "int32" } }];
  const whole = parseTable(input, options);
  expect(whole.problems.map(({ offset }) => offset)).toEqual([text.indexOf("x")]);
  const path = saved("western.csv", input);
  const splits = await planSplits(path, 3, options);
  expect(splits[2].encoding).toBe("windows-1252");
  expect((await readTable(path, splits[2])).problems[0].offset).toBe(text.indexOf("x"));
  for (const tables of [
    await collect(parseTableStream(cutEvery(input, 5), options)),
    [await readTable(path, options)],
  ]) {
    expect([joinedOutcomes(tables), tables.flatMap(({ notes }) => notes)]).toEqual([tableOutcomes(whole), [NOTE]]);
  }
});

test.each(["windows-1252", "windows-1251", "koi8-r", "macintosh"])("%s reads as TextDecoder has it", (encoding) => {
  const cells = Array.from({ length: 6000 }, (_, row) =>
    Array.from({ length: 1 + (row % 40) }, (_, at) =>
      row > 2000 && at % (1 + (row % 19)) === 0 ? 128 + ((row + at) % 128) : 97,
    ),
  );
  const input = Uint8Array.from(cells.flatMap((cell) => [...cell, 10]));
  const table = parseTable(input, { encoding, header: false, delimiter: ",", types: "string" });
  expect(table.columns[0].toArray()).toEqual(decoded(input, encoding).split("\n").slice(0, -1));
});

test.each([
  ["windows-949", [0x8c, 0x63], "똠"],
  ["euc-jp", [0x8c, 0x63], null],
  ["big5", [0x87, 0x40], "䏰"],
  ["gbk", [0x95, 0x32, 0x82, 0x36], "𠀀"],
  ["windows-874", [0xdb], null],
])("in %s the bytes %j are read right or flagged, and the next cell stands", (encoding, bytes, right) => {
  const table = parseTable(Uint8Array.from([...bytes, 0x2c, 0x37]), {
    encoding,
    header: ["text", "n"],
    delimiter: ",",
  });
  const [{ text, n }] = table.toObjects();
  expect([text, n, table.errorCount]).toEqual(text === null ? [null, 7, 1] : [right, 7, 0]);
});
