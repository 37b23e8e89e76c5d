// The scanner of delimited text, and the counts from which its decimal mark is detected.
export { countShapes } from "../convert/shapes";
export { gatherColumn } from "../scan/csv-cells";
export { setDialect } from "../scan/csv-dialect";
export { scanCsv } from "../scan/csv-rows";
export { mayHaveNumberMarks } from "../scan/number-marks";
