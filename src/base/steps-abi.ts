// What the kernel and the TypeScript agree on about the step list. Both compilers read this file. kernel/step-list.ts
// tells how the list works.

// A section, as byte offsets of 32-bit words.
/** The address of its first step, or 0 while it has yet to be planned. */
export const SECTION_STEPS = 0;
export const SECTION_NEXT = 4;
/** Which function plans it, and a number that tells that function, and its handlers, which section is meant. */
export const SECTION_PLANNER = 8;
export const SECTION_SUBJECT = 12;
export const SECTION_BYTES = 16;

// A step, as byte offsets of 32-bit words. The steps of a section lie in a row, and a function of 0 ends them.
/** An index into the kernel's table of functions. */
export const STEP_FUNCTION = 0;
export const STEP_HANDLER = 4;
export const STEP_ARGUMENT_COUNT = 8;
export const STEP_ARGUMENTS = 12;

// What a step, or its handler, returns: where the list goes on.
export const NEXT_STEP = 0;
export const NEXT_SECTION = 1;
export const REPEAT_SECTION = 2;
export const FIRST_SECTION = 3;
export const LAST_SECTION = 4;
export const STOP = 5;

/** The handler that adds memory to the workspace. */
export const WORKSPACE_HANDLER = 0;
/** The handler that is given a section to plan. */
export const PLANNING_HANDLER = 1;

// The registers, through which the steps and their handlers share a window. They are indexes of 32-bit words.
/** The handler of the step that is running. */
export const HANDLER = 0;
/** The free part of the workspace. */
export const WORKSPACE_TOP = 1;
export const WORKSPACE_END = 2;
/** The address of the rules that were last copied to RULES, or 0 if JavaScript put them there. */
export const RULES_IN_USE = 3;
/** The distance from the text to its mirror, where a cell is written without its escapes. */
export const MIRROR = 4;
/** The address of the scratch space, in which strings are packed. */
export const SCRATCH = 5;

/** The end of the input that has been loaded. */
export const INPUT_END = 6;
/** One of the INPUT_ values below. */
export const INPUT_STATE = 7;
export const STARTS_LINE = 8;
/** The size to try for the next window. */
export const WINDOW_SIZE = 9;
/** When set, the next window has this size, and is scanned as if the input ended there. */
export const FORCED_SIZE = 10;
/** Where the bytes belong that the end of the window has covered, or 0. */
export const COVERED = 11;

/** The window's first byte. */
export const TEXT = 12;
export const TEXT_END = 13;
/** Whether the whole input ends with the window, and whether it was given a line end that it lacked. */
export const IS_LAST = 14;
export const IS_UNTERMINATED = 15;
export const MOST_ROWS = 16;
export const ROWS = 17;
/** Whether the window is all ASCII: 1 or -1, or 0 until a step has asked. */
export const IS_ASCII = 18;
/** Set by JavaScript to hear of the end of this window. */
export const REPORTS_END = 19;
/** Set while a scanner has found fields that have no sections yet. */
export const HAS_NEW_FIELDS = 20;

/** The spans of the current column, and its HAS_ flags. */
export const SPAN_BEFORES = 21;
export const SPAN_ENDS = 22;
export const FLAGS = 23;
/** Where its strings are packed. VALUES has the end of each, counted from here. */
export const STRINGS = 24;

/** The rows, bytes and lines of the windows that have ended since JavaScript last took these counts. */
export const ROWS_DONE = 25;
export const BYTES_DONE = 26;
export const LINES_DONE = 27;
/** The SAW_ flags of all windows that have ended. */
export const SAW = 28;
export const ROWS_PER_WINDOW = 29;
/** ROWS_DONE never passes the first of these. The list stops after the window that takes it to the second. */
export const ROWS_ALLOWED = 30;
export const ROWS_TO_FILL = 31;
/** The SECTION_SUBJECT of the section that is running. */
export const SUBJECT = 32;

export const INPUT_HAS_MORE = 0;
/** All that is at hand has been loaded, but more may come in a later call. */
export const INPUT_IS_EXHAUSTED = 1;
export const INPUT_IS_FINAL = 2;

/** Small enough for the text, its spans and its values to stay in the second-level cache. */
export const WINDOW_BYTES = 65536;
/** The largest window that ordinary records need. */
export const WINDOW_CAPACITY = 2097152;

/** A block of the workspace that grows: its address and its size. */
export const REGION_ADDRESS = 0;
export const REGION_SIZE = 4;
export const REGION_BYTES = 8;

// The converters, each with its settings.
/** The bytes of a value, the scale, and the MODE_ flags. */
export const CONVERT_INTEGERS = 0;
/** The bytes of a value, and the MODE_ flags. */
export const CONVERT_FLOATS = 1;
/** The MODE_ flags. */
export const CONVERT_BOOLEANS = 2;
/** The scale, the ORDER_ of dates, and the scale of an epoch or -1. */
export const CONVERT_TIMESTAMPS = 3;
/** The scale. */
export const CONVERT_DURATIONS = 4;
export const CONVERT_STRINGS = 5;
/** The address of the dictionary. */
export const CONVERT_CATEGORIES = 6;
/** For a column that has had no text yet. It declines a window that has some. */
export const CONVERT_BLANKS = 7;
/** What a converter returns instead of HAS_ flags when JavaScript has to prepare the column and convert it again. */
export const DECLINED = -1;

// What JavaScript wants to hear of a converted column, beside any of the HAS_ flags.
export const WATCH_VALUES = 256;
export const WATCH_FRACTIONS = 512;
/** An integer that a double would change. */
export const WATCH_INEXACT = 1024;
/** A missing cell that has text. */
export const WATCH_MARKERS = 2048;
export const WATCH_ALL = 4096;
/** A whole number of up to three digits. This flag and the next two tell whether points may lie between thousands. */
export const WATCH_WHOLE = 1 << 13;
/** A number such as 12.345. */
export const WATCH_THOUSANDS = 1 << 14;
/** A number that no file with points between its thousands has: 1000, 0.250 or 1.5. */
export const WATCH_UNGROUPED = 1 << 15;
/** Narrows WATCH_THOUSANDS to numbers that end in a zero. */
export const ONLY_ROUND_THOUSANDS = 1 << 16;

// The stage of a column, where its rows gather until JavaScript copies them out, as byte offsets of 32-bit words.
export const STAGE_ROWS = 0;
/** The length of a string column's staged text, and the offset at which that text will start in the column. */
export const STAGE_TEXT_BYTES = 4;
export const STAGE_FIRST_OFFSET = 8;
/** How many rows each bitmap covers. No later row has its bit. */
export const STAGE_FAILED_ROWS = 12;
export const STAGE_MISSING_ROWS = 16;
// Regions.
export const STAGE_VALUES = 20;
export const STAGE_TEXT = 28;
export const STAGE_FAILED = 36;
export const STAGE_MISSING = 44;
export const STAGE_BYTES = 52;
