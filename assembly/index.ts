// The whole kernel, for hosts that are given it compiled. Others compile each piece when they first need it.
export * from "./pieces/core";
export * from "./pieces/csv";
export * from "./pieces/logs";
export * from "./pieces/parquet";
export * from "./pieces/stats";
export * from "./pieces/writers";
