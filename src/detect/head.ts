// The head is the start of the input, which is all that detection looks at. Lists of tokens have one too, so this file
// must not import a scanner of tables.

export const HEAD_BYTES = 1 << 20;
