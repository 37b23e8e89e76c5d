// Groups, and their counts, extremes, sums and percentiles.
export {
  addToBucket,
  countSmallValues,
  fitBuckets,
  mergeBuckets,
  pourSmallIntegers,
  rehashBuckets,
} from "../stats/buckets";
export { clearFigures, mergeFigures } from "../stats/figures";
export { mergeKeys, rehashKeys } from "../stats/key-table";
export { addToOneGroup } from "../stats/one-group";
export * from "../stats/steps";
export { spellOutCodes } from "../steps/categories";
