// Counts what the process does, by wrapping the platform. It has to be imported before the library is.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import threads from "node:worker_threads";

/** `bytes` were allocated, copied, decoded or asked of a file; `allocated` is the first of those alone. */
const counts = { bytes: 0, allocated: 0, kernels: 0, kernelCalls: 0, handlerCalls: 0, workers: 0, workersEnded: 0 };

/** `prepare` may change the arguments. */
function afterNew(owner, name, watch, prepare = (args) => args) {
  const Original = owner[name];
  owner[name] = new Proxy(Original, {
    construct(_, args, target) {
      const made = Reflect.construct(Original, prepare(args), target === owner[name] ? Original : target);
      return watch(made, args) ?? made;
    },
  });
}

function afterCall(owner, name, watch) {
  const original = owner[name];
  owner[name] = new Proxy(original, {
    apply(_, self, args) {
      const result = Reflect.apply(original, self, args);
      watch(result, args, self);
      return result;
    },
  });
}

let mostAllocated = Infinity;

/** Makes allocation throw once it has passed this many bytes in all, so that a runaway job spares the machine. */
export function limitAllocation(bytes) {
  mostAllocated = bytes;
}

function allocate({ byteLength }) {
  if (counts.allocated > mostAllocated) throw new Error(`allocated ${counts.allocated} bytes`);
  counts.allocated += byteLength;
  counts.bytes += byteLength;
}

const typedArray = Object.getPrototypeOf(Uint8Array.prototype);
const ELEMENTS = ["Int8", "Uint8", "Int16", "Uint16", "Int32", "Uint32", "Float32", "Float64", "BigInt64", "BigUint64"];
for (const element of ELEMENTS) {
  afterNew(globalThis, `${element}Array`, (array, [source]) => (array.buffer === source ? undefined : allocate(array)));
}
afterNew(globalThis, "ArrayBuffer", allocate);
afterCall(typedArray, "slice", allocate);
afterCall(Buffer, "concat", allocate);
afterCall(typedArray, "set", (_, [source], self) => (counts.bytes += source.length * self.BYTES_PER_ELEMENT));
afterCall(typedArray, "copyWithin", (_, [to, from, end], self) => {
  if (to !== from) counts.bytes += ((end ?? self.length) - from) * self.BYTES_PER_ELEMENT;
});
afterCall(TextDecoder.prototype, "decode", (text) => (counts.bytes += text.length));
for (const name of ["read", "readSync"]) {
  afterCall(fs, name, (_, [, buffer, , length]) => {
    counts.bytes += typeof length === "number" ? length : (buffer.byteLength ?? 0);
  });
}

function countingHandlers([module, { env }]) {
  const watched = { ...env };
  if (env.callHandler !== undefined) afterCall(watched, "callHandler", () => counts.handlerCalls++);
  return [module, { env: watched }];
}

/** A table takes only the kernel's own functions. */
const unwatched = new WeakMap();
afterNew(
  WebAssembly,
  "Instance",
  ({ exports }) => {
    if ("unpack" in exports) return { exports };
    counts.kernels++;
    const watched = { ...exports };
    for (const name of Object.keys(watched)) {
      if (typeof watched[name] !== "function") continue;
      afterCall(watched, name, () => counts.kernelCalls++);
      unwatched.set(watched[name], exports[name]);
    }
    return { exports: watched };
  },
  countingHandlers,
);
const { set } = WebAssembly.Table.prototype;
WebAssembly.Table.prototype.set = function (index, step) {
  set.call(this, index, unwatched.get(step));
};
afterNew(threads, "Worker", (worker) => {
  counts.workers++;
  worker.once("exit", () => counts.workersEnded++);
});
syncBuiltinESMExports();

/** The counts since the process began. */
export const countsSoFar = () => ({ ...counts });

/** What `action` returns, as `result`, and the counts that it adds. */
export async function counted(action) {
  const before = countsSoFar();
  const result = await action();
  return { result, ...Object.fromEntries(Object.keys(counts).map((name) => [name, counts[name] - before[name]])) };
}
