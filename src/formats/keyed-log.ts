import * as abi from "../base/abi.js";
import type { Message } from "../base/advice.js";
import { advice, errorOf, lazily, option, say } from "../base/advice.js";
import { quote } from "../base/errors.js";
import { decodeUtf8, encodeUtf8 } from "../base/utf8.js";
import { AS_LIST, Field } from "../decode/field.js";
import type { WindowLoop } from "../decode/window-loop.js";
import { Dictionary } from "../kernel/dictionary.js";
import type { Kernel } from "../kernel/kernel.js";
import { LOGS_PIECE } from "../kernel/logs-piece.js";
import type { Call } from "../kernel/step-list.js";
import type { TypeName } from "../values/types.js";
import { planColumn } from "./columns.js";
import type { FormatDescriptor } from "./descriptor.js";
import { LogScanner } from "./log.js";
import type { TableSettings } from "./options.js";
import { type Plan, planOf } from "./plan.js";

function statedKeys({ columns, types, format }: TableSettings): string[] | undefined {
  if (Array.isArray(types) || columns?.some((column) => typeof column === "number")) {
    const wrong = option(Array.isArray(types) ? "types" : "columns");
    throw errorOf(
      TypeError,
      say`${wrong} must name keys for format "${String(format)}", whose columns have no positions`,
    );
  }
  if ((columns?.length ?? 0) > abi.MAX_COLUMNS)
    throw errorOf(RangeError, say`${option("columns")} has over ${abi.MAX_COLUMNS} names`);
  return columns && [...new Set(columns as string[])];
}

export function planKeys(
  options: TableSettings,
  usualType: (name: string) => TypeName = () => "auto",
): Pick<Plan, "columns" | "keys"> {
  const stated = statedKeys(options);
  const plan = (name: string, source: number) => planColumn(options, name, source, -1, { type: usualType(name) });
  if (stated !== undefined) return { columns: stated.map(plan) };
  const { types } = options;
  const declared = (typeof types === "object" ? Object.keys(types) : []).map((name) => plan(name, 0));
  const other = planColumn(typeof types === "object" ? { ...options, types: undefined } : options, "", 0);
  return { columns: [], keys: { declared, other } };
}

const AS_PATTERN = lazily(
  () => say`; to read such lines, set ${advice({ format: "nginx" })} and a ${option("pattern")}`,
);

interface KeyedSyntax {
  readonly isJson: boolean;
  /** What a line has to be. */
  readonly line: string;
  /** The note on a line where a key loses text. */
  loses(key: string): string;
}

/** Lines of keys and values. Without `columns`, each new key adds a field. */
class KeyedLogScanner extends LogScanner {
  private readonly discovers: boolean;
  private paths: Dictionary | undefined;
  private block = 0;
  /** The fields in which some column has had the numbers written with another mark than the point. */
  private readonly respelled = new Set<number>();
  readonly lineField: Field;

  constructor(
    private readonly plan: Plan,
    private readonly fields: Field[],
    private readonly syntax: KeyedSyntax,
  ) {
    super(plan.dialect);
    this.discovers = plan.keys !== undefined;
    const { onError, maxProblems } = plan.keys?.other.options ?? {};
    this.lineField = new Field({ ...AS_LIST, source: 0, type: "string", options: { onError, maxProblems } });
  }

  private writeKeys(kernel: Kernel): Dictionary {
    const paths = new Dictionary(kernel);
    const block = kernel.allocate(abi.KEYS_BYTES);
    for (const { name, source } of this.fields) {
      // The scanner enters only those objects whose path it finds.
      for (const { index } of this.discovers ? [] : name.matchAll(/\./g)) paths.add(name.slice(0, index));
      const code = paths.add(name);
      const columns = new Uint16Array(kernel.bytes.buffer, block + abi.KEYS_COLUMNS, abi.MAX_PATHS);
      columns[code] = source + 1;
    }
    kernel.words[(block + abi.KEYS_DICTIONARY) >> 2] = paths.address;
    kernel.words[(block + abi.KEYS_DISCOVERS) >> 2] = Number(this.discovers);
    kernel.words[(block + abi.KEYS_COLUMN_COUNT) >> 2] = this.fields.length;
    this.block = block;
    return paths;
  }

  protected planCut(loop: WindowLoop): void {
    const { kernel } = loop;
    this.paths ??= this.writeKeys(kernel);
    const { paths, block, fields, plan } = this;
    loop.steps.add(kernel.piece(LOGS_PIECE).cutKeyedLog, [block, this.syntax.isJson], () => {
      paths.makeRoom();
      for (let source = fields.length; source < kernel.words[(block + abi.KEYS_COLUMN_COUNT) >> 2]; source++) {
        const name = paths.entries()[kernel.words[((block + abi.KEYS_CODES) >> 2) + source]];
        fields.push(new Field({ ...planOf(plan, name), source }));
        loop.announceFields();
      }
      return undefined;
    });
  }

  protected override planReview(loop: WindowLoop): void {
    const { kernel } = loop;
    const loss = (this.block + abi.KEYS_LOSS) >> 2;
    const says = (): string => this.syntax.loses(quote(this.paths?.entries()[kernel.words[loss + 1]] ?? ""));
    loop.steps.add(
      kernel.piece(LOGS_PIECE).reportLoss,
      [this.block],
      () => void loop.remark("loss", kernel.words[loss], says),
    );
  }

  protected override passedLimit(kernel: Kernel): Message | undefined {
    const saw = kernel.result(abi.RESULT_SAW);
    if (saw & abi.SAW_TOO_DEEP)
      return `the JSON is nested past ${abi.MAX_DEPTH} levels: flatten it, or remove the line`;
    if (!(saw & abi.SAW_TOO_MANY_FIELDS)) return undefined;
    const limit = this.fields.length >= abi.MAX_KEYS ? `more than ${abi.MAX_KEYS} keys` : "too long or too many paths";
    return say`the log has ${limit}: name the wanted keys in ${option("columns")}`;
  }

  respellCall(kernel: Kernel, source: number, mark: string, row = -1): Call | undefined {
    if (mark !== "." && this.syntax.isJson) this.respelled.add(source);
    if (!this.respelled.has(source)) return undefined;
    const bytes = encodeUtf8(mark).reduceRight((word, byte) => (word << 8) | byte, 0);
    return [kernel.piece(LOGS_PIECE).respellColumn, bytes, row];
  }

  describeFault(kernel: Kernel, fault: number, row: number): Message {
    if (fault === abi.FAULT_SPOILT) return "the value is not valid JSON; the other values of its line were read";
    const [start, end] = this.rowBounds(kernel, row);
    const line = decodeUtf8(kernel.bytes, kernel.text + start, kernel.text + Math.min(end, start + 400)).trim();
    const remedy = /^\{|^\S+=/.test(line) ? "" : AS_PATTERN();
    return say`the line ${quote(line)} is cut off or is not ${this.syntax.line}${remedy}`;
  }
}

function keyedFormat(syntax: KeyedSyntax, recogniser: FormatDescriptor["recogniser"]): FormatDescriptor {
  return {
    isKeyed: true,
    recogniser,
    planColumns: (options) => planKeys(options),
    scanner: (plan, fields) => new KeyedLogScanner(plan, fields, syntax),
  };
}

export const KEYED_FORMATS = {
  logfmt: keyedFormat(
    {
      isJson: false,
      line: "key=value pairs",
      loses: (key) =>
        `has words without "=" after the value of ${key}, and all such words were left out; quote the values, or read the lines with a pattern.`,
    },
    {
      mark: "=",
      line: /^\s*(?!sep=.$)[A-Za-z_@\u00c0-\uffff][^\s=",;|]*=(?:"|[^\s,;|]*(?:$|\s)|\S*\s+[^\s=",;|]+=)/,
      share: 0.5,
      // One pair on the first line may be an export line above a table, such as "version=2".
      firstLine: /\S\s+\S+=/,
    },
  ),
  jsonl: keyedFormat(
    {
      isJson: true,
      line: "one JSON object",
      loses: (key) => `has two values for the column ${key}; on such lines the last was kept.`,
    },
    { mark: "{", line: /^\s*\{\s*(?:"(?:[^"\\]|\\.)*"\s*:|\}\s*$)/, share: 0.2 },
  ),
};
