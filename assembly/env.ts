// The kernel's one import. The compiler takes the name of its module from that of this file.

/** Calls JavaScript, which may call back into the kernel, grow the memory or throw. */
export declare function callHandler(handler: i32, first: i32, second: i32): i32;
