// Groups, and their counts, extremes, sums and percentiles.
export { addToBucket, addToBuckets, mergeBuckets, rehashBuckets } from "../stats/buckets";
export { addToGroups, clearFigures, mergeFigures } from "../stats/figures";
export { findKeys, findTexts, mergeKeys, rehashKeys } from "../stats/key-table";
export { appendCells, startWithGroups } from "../stats/keys";
export { addToOneGroup } from "../stats/one-group";
export { widenValues } from "../stats/slots";
export { flagTexts, isAllAscii } from "../stats/texts";
