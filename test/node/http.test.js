import { once } from "node:events";
import { createServer, request } from "node:http";
import { expect, test } from "vitest";
import { parseStream, parseTableStream } from "../../dist/index.js";

/** Posts `body` to a handler without ending the request, and gives the status of the answer. */
async function statusFrom(read, body) {
  const server = createServer(async (upload, response) => {
    await read(upload).catch(() => {});
    response.writeHead(400).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const posting = request({ host: "127.0.0.1", port: server.address().port, method: "POST" });
  try {
    posting.write(body);
    return (await once(posting, "response"))[0].statusCode;
  } finally {
    posting.on("error", () => {}).destroy();
    server.close().closeAllConnections();
  }
}

async function readAll(batches) {
  for await (const _ of batches);
}

test.each([
  ["a bad token throws", (upload) => readAll(parseStream(upload, "int32", { onError: "throw" })), "1\nx\n"],
  [
    "a bad token throws late",
    (upload) => readAll(parseStream(upload, "int32", { onError: "throw" })),
    `${"1\n".repeat(70_000)}x\n`,
  ],
  [
    "the loop is left",
    async (upload) => {
      for await (const _ of parseStream(upload, "int32")) break;
    },
    "1\n2\n",
  ],
  [
    "a table has its rows",
    (upload) => readAll(parseTableStream(upload, { format: "jsonl", maxRows: 1 })),
    '{"a":1}\n{"a":2}\n',
  ],
  ["the signal fires", (upload) => readAll(parseStream(upload, "int32", { signal: AbortSignal.timeout(30) })), "1\n"],
])("an HTTP handler can still answer when %s", async (_, read, body) => {
  expect(await statusFrom(read, body)).toBe(400);
});
