import { InputError } from "@reverie/base/errors";

export type MediaFault = "empty" | "no-video" | "no-sound" | "truncated" | "unreadable" | "too-large" | "too-short";

/** Footage that cannot be used. A folder scan can skip the file and group its report by `fault`. */
export class MediaError extends InputError {
  override name = "MediaError";

  constructor(
    readonly path: string,
    readonly fault: MediaFault,
    explanation: string,
    options?: ErrorOptions,
  ) {
    super(`${path}: ${explanation}`, options);
  }
}
