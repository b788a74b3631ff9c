import { InputError } from "@reverie/base";
import { CacheError } from "../files.js";
import type { SkippedFile } from "../types.js";
import type { Settings } from "./settings.js";

const LISTED_FAULTS = 20;

/** The sources that proved unusable, and why. */
export class Faults<Source extends { readonly path: string }> {
  readonly errors = new Map<Source, InputError>();

  constructor(
    private readonly path: string,
    private readonly settings: Pick<Settings, "strict" | "signal" | "onNote">,
    private readonly noun = "videos or images",
  ) {}

  /** Bad input in `work` is held against the source, unless the settings are strict. */
  async attempt(source: Source, work: () => Promise<void>): Promise<void> {
    this.settings.signal?.throwIfAborted();
    await work().catch((error: unknown) => {
      if (!(error instanceof InputError) || error instanceof CacheError) throw error;
      const named = error.message.includes(source.path);
      const fault = named ? error : new InputError(`${source.path}: ${error.message}`, { cause: error });
      if (this.settings.strict) throw fault;
      this.errors.set(source, fault);
    });
  }

  without(sources: readonly Source[]): Source[] {
    return sources.filter((source) => !this.errors.has(source));
  }

  /** Tells the user what was skipped, in the order of the sources. */
  report(sources: readonly Source[]): SkippedFile[] {
    const skipped = sources.flatMap((source) => {
      const message = this.errors.get(source)?.message;
      return message === undefined ? [] : [{ path: source.path, message }];
    });
    for (const { message } of skipped) this.settings.onNote?.(`skipped ${message}`);
    return skipped;
  }

  nothingUsable(): InputError {
    const faults = [...this.errors.values()];
    if (faults.length === 1) return faults[0];
    if (faults.length === 0) return new InputError(`${this.path}: lists no ${this.noun}; add some`);
    const lines = faults.slice(0, LISTED_FAULTS).map(({ message }) => `\n  ${message}`);
    return new InputError(`${this.path}: none of its ${faults.length} ${this.noun} can be used:${lines.join("")}`);
  }
}
