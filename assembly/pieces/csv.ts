// The scanner of delimited text.
export { gatherColumn } from "../scan/csv-cells";
export { setDialect } from "../scan/csv-dialect";
export { scanCsv } from "../scan/csv-rows";
export { mayHaveNumberMarks } from "../scan/number-marks";
