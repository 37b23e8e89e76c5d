// A thread has one kernel. Its users take turns at the window, and each can keep blocks of its memory meanwhile.
import type { Blocks } from "./kernel.js";
import { Kernel } from "./kernel.js";
import { CORE, compiled } from "./module.js";

/** A kernel whose memory has grown by more than this is left to the garbage collector once nobody uses it. */
const MAX_KEPT_BYTES = 32 << 20;

/** The kernel that a lease uses and the blocks that it has allocated, from its first use to its end. */
interface Loan {
  readonly kernel: Kernel;
  readonly blocks: Blocks;
}

let threadKernel: Kernel | undefined;
let openLoans = 0;

function closeLoan({ kernel, blocks }: Loan): void {
  kernel.free(blocks);
  if (--openLoans === 0 && kernel.grownBytes > MAX_KEPT_BYTES) threadKernel = undefined;
}

/** Ends the leases of streams that were dropped without being closed. Some hosts have no such registry. */
let abandoned: FinalizationRegistry<Loan> | undefined;

/** The only way to the kernel. Whatever is allocated under a lease is freed when it ends. */
export class Lease {
  private loan: Loan | undefined;
  private isWatched = false;

  private open(): Loan {
    if (this.loan === undefined) {
      threadKernel ??= new Kernel();
      this.loan = { kernel: threadKernel, blocks: new Map() };
      openLoans++;
    }
    return this.loan;
  }

  /** Opens the loan of a lease that outlives the current call, and has it closed if the lease is garbage collected. */
  private kept(): Loan {
    const loan = this.open();
    if (!this.isWatched && typeof FinalizationRegistry === "function") {
      abandoned ??= new FinalizationRegistry(closeLoan);
      abandoned.register(this, loan, this);
      this.isWatched = true;
    }
    return loan;
  }

  /**
   * Lends the window to `work`, which must not start another use. The lease ends afterwards, and always when `work`
   * throws, unless it has allocated something and `goesOn` says of the result that there will be another use.
   */
  use<T>(work: (kernel: Kernel) => T, goesOn?: (result: T) => boolean): T {
    if (threadKernel?.borrowerBlocks !== undefined) throw new Error("numlane has a bug: its kernel is lent twice");
    const { kernel, blocks } = this.open();
    let keeps = false;
    try {
      kernel.borrowerBlocks = blocks;
      const result = work(kernel);
      keeps = blocks.size > 0 && goesOn?.(result) === true;
      return result;
    } finally {
      kernel.endUse();
      if (keeps) this.kept();
      else this.end();
    }
  }

  /** The kernel, for work on the lease's own blocks, which needs no turn at the window. Call `end` afterwards. */
  get kernel(): Kernel {
    return this.kept().kernel;
  }

  /** As `Kernel.allocate`, but for this lease, even while another is using the window. */
  allocate(size: number): number {
    const { kernel, blocks } = this.kept();
    return kernel.allocate(size, blocks);
  }

  free(address: number): void {
    this.loan?.kernel.free(this.loan.blocks, [address]);
  }

  end(): void {
    if (this.isWatched) abandoned?.unregister(this);
    if (this.loan !== undefined) closeLoan(this.loan);
    this.loan = undefined;
    this.isWatched = false;
  }
}

/**
 * Compiles the kernel now instead of on first use. On hosts that forbid compiling from bytes, pass
 * `numlane/kernel.wasm` as a compiled module.
 */
export function init(module?: WebAssembly.Module): void {
  if (module === undefined) {
    new Lease().use(() => {});
    return;
  }
  const isKernel =
    module instanceof WebAssembly.Module && WebAssembly.Module.exports(module).some(({ name }) => name === "runSteps");
  if (!isKernel) throw new TypeError('init takes a WebAssembly.Module compiled from "numlane/kernel.wasm"');
  compiled.pieces.set(CORE.name, module);
  compiled.isWhole = true;
}
