// The scanner of delimited text, and the counts from which its habits and its decimal mark are detected.
export { countShapes } from "../convert/shapes";
export { setDialect } from "../scan/csv-dialect";
export { measureRun } from "../scan/csv-runs";
export * from "../scan/csv-steps";
export { mayHaveNumberMarks } from "../scan/number-marks";
