export interface Progress {
  /** What is being done, such as "training" or "decoding". */
  readonly task: string;
  readonly done: number;
  readonly total?: number;
  /** Seconds left, where the task knows better than the rate so far would say. */
  readonly secondsLeft?: number;
  /** A few words of current state, such as "loss 0.12". */
  readonly detail?: string;
}

/** Accepted by everything that can take long. */
export interface TaskOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Things the user should know: a skipped file, a crop, a fallback. */
  readonly onNote?: (note: string) => void;
}
