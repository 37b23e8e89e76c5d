// Counts, extremes, sums and percentiles by key.
export { addToBucket, addToBuckets, mergeBuckets, rehashBuckets } from "../group/buckets";
export { addFigures, mergeFigures } from "../group/figures";
export { findGroups, findTextGroups, mergeGroups, rehashGroups } from "../group/find";
export { widenRun, writeKeys } from "../group/runs";
