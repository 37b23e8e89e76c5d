import { Kernel } from "./kernel.js";

/** A thread normally has one kernel, which waits here between uses. */
let idle: Kernel | undefined;

/**
 * The only way to a kernel. It goes back after each use, and always when the use throws. A user that has allocated
 * in it (a dictionary, or room for a huge record) can keep it for its next use, and then has to `end` the lease.
 */
export class Lease {
  private kernel: Kernel | undefined;

  /** `goesOn` says, from the result, whether there will be another use. */
  use<T>(work: (kernel: Kernel) => T, goesOn?: (result: T) => boolean): T {
    if (this.kernel === undefined) {
      this.kernel = idle ?? new Kernel();
      idle = undefined;
    }
    let keeps = false;
    try {
      const result = work(this.kernel);
      keeps = this.kernel.hasAllocations && goesOn?.(result) === true;
      return result;
    } finally {
      if (!keeps) this.end();
    }
  }

  /** Whatever was allocated in the kernel is gone. */
  end(): void {
    if (this.kernel?.reset()) idle = this.kernel;
    this.kernel = undefined;
  }
}
