/** The part of a column's rules that a type's own grammar and converter go by. */
export interface TypeRules {
  /** The stated words of a bool in lower case, with `true` and `false`; absent when there are only those two. */
  readonly words: ReadonlyMap<string, number> | undefined;
  readonly dateOrder: "dmy" | "mdy" | "ymd" | undefined;
  readonly locale: string | undefined;
  readonly epoch: "s" | "ms" | "us" | "ns" | undefined;
}
