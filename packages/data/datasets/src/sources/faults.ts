import { lstatSync } from "node:fs";
import { InputError } from "@reverie/base";
import { CacheError } from "../files.js";
import type { SkippedFile } from "../types.js";
import type { Settings } from "./settings.js";

const LISTED_FAULTS = 20;

interface Listed {
  readonly path: string;
  /** Above 0 if it was there when it was listed. */
  readonly weight?: number;
}

/** The source, or the file of it that `error` is about, if that has gone since it was listed. */
function vanished({ path, weight = 0 }: Listed, { cause }: Error): string | undefined {
  const inside = cause instanceof Error && "path" in cause && typeof cause.path === "string" ? [cause.path] : [];
  return weight > 0 ? [path, ...inside].find((file) => !lstatSync(file, { throwIfNoEntry: false })) : undefined;
}

/** The sources that proved unusable, and why. */
export class Faults<Source extends Listed> {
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
      // Skipping it would give other data under the same fingerprint, and a resume would not notice.
      const gone = vanished(source, error);
      if (gone) throw new InputError(`${gone}: it was moved or deleted while being read; put it back, or run again`);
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
