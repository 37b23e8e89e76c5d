// The scanner of delimited text, and the counts from which its decimal mark is detected.
export { countShapes } from "../convert/shapes";
export { setDialect } from "../scan/csv-dialect";
export * from "../scan/csv-steps";
export { mayHaveNumberMarks } from "../scan/number-marks";
