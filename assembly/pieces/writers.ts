// Cells as JSON Lines and CSV.
export { spellOutCodes as spellOutCodesToWrite } from "../steps/categories";
export * from "../write/steps";
