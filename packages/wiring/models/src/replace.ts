import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { InputError } from "@reverie/base/errors";

/** The files of a run, a model or a packed dataset. */
const PRECIOUS = /^(config\.json|model\.safetensors|metrics\.jsonl)$|\.(h5|hdf5?|ckpt|pth?)$/i;

/** Refuses an output that would replace the input, or without `force` a part of a run or a dataset. */
export function requireReplaceable(out: string, { from, force }: { from?: string; force?: boolean }): void {
  if (from !== undefined && resolve(from) === resolve(out)) {
    throw new InputError(`${out}: writing there would replace the input; choose another path`);
  }
  if (!force && PRECIOUS.test(basename(out)) && existsSync(out)) {
    throw new InputError(`${out}: belongs to a model or a dataset; choose another path, or add --force to replace it`);
  }
}
