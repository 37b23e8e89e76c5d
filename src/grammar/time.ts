export { durationText, timestampText } from "../types/times.js";
