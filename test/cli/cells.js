/** The cells of each line of a table that the command printed. */
export const cellsOf = ({ stdout }) =>
  stdout
    .trimEnd()
    .split("\n")
    .map((line) => line.trim().split(/ {2,}/));
