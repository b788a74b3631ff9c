import { InputError, spreadEvenly, type TaskOptions } from "@reverie/base";
import { readNpy } from "@reverie/checkpoint";
import { identityOf, readNpyCodes, requireCodes, type Tokenizer } from "@reverie/contracts";
import type { Split } from "@reverie/datasets";
import { type Tensor, tensor } from "@reverie/tensor";
import { type CodeFrame, periodOf } from "../domain.js";
import type { CodeBatch, Prior } from "../prior.js";
import { labelsOf } from "./classes.js";
import type { CodeWindows } from "./windows.js";

/** Without a tokenizer, a larger number is taken for a mistake rather than for a code. */
const MOST_CODES = 2 ** 20;
const HELD_OUT = 0.1;

/** Clips of codes in memory, to train on in place of footage. */
export interface CodeFile {
  readonly path: string;
  readonly fingerprint: string;
  readonly codes: CodeFrame;
  /** int32 [clips, t, h, w, M] */
  readonly values: Tensor;
}

/** Reads `.npy` codes [clips, t, h, w, M], [clips, t, h, w] or [images, h, w]. Without a tokenizer, a codebook ends at its largest code. */
export async function readCodes(
  path: string,
  options: { readonly tokenizer?: Tokenizer } & TaskOptions = {},
): Promise<CodeFile> {
  const known = options.tokenizer && requireCodes(options.tokenizer).spec.codebooks;
  const limits = known ?? new Array<number>((await readNpy(path, options)).shape[4] ?? 1).fill(MOST_CODES);
  const values = await readNpyCodes(path, limits, options);
  const sizes = limits.map(() => 1);
  for (const [i, code] of (await values.ints()).entries())
    sizes[i % sizes.length] = Math.max(sizes[i % sizes.length], code + 1);
  const [, , height, width] = values.shape;
  const fingerprint = await identityOf("codes", values.shape, [values]);
  return { path, fingerprint, codes: { height, width, codebooks: known ?? sizes }, values };
}

/** The first latent frame of each window, counted through all clips. The last tenth of the clips, or of a single clip, is held out. */
function windowStarts(prior: Prior, { path, values }: CodeFile, split: Split): number[] {
  const [clips, length] = values.shape;
  const [t] = prior.grid;
  const decoded = periodOf(prior.domain);
  const tail = Math.max(t, Math.round(length * HELD_OUT));
  const border =
    clips > 1 ? (clips - Math.ceil(clips * HELD_OUT)) * length : Math.floor((length - tail) / decoded) * decoded;
  const needed = clips > 1 ? t : 2 * t;
  if (length < needed) {
    throw new InputError(
      `${path}: training and holding out need clips of ${needed} latent frames, but it has ${length}; shorten the prior's window`,
    );
  }
  return Array.from({ length: clips * length }, (_, start) => start).filter((start) => {
    const fits = (start % length) % decoded === 0 && (start % length) + t <= length;
    return fits && (split === "train" ? start + t <= border : start >= border);
  });
}

export async function fileWindows(prior: Prior, file: CodeFile): Promise<CodeWindows> {
  const { grid } = prior;
  const { codebooks } = prior.domain.codes;
  const { height, width, codebooks: sizes } = file.codes;
  if (
    height !== grid[1] ||
    width !== grid[2] ||
    sizes.length !== codebooks.length ||
    sizes.some((size, m) => size > codebooks[m])
  ) {
    const [found, needed] = [`${height}×${width} codes of ${sizes}`, `${grid[1]}×${grid[2]} codes of ${codebooks}`];
    throw new InputError(
      `${file.path}: its frames are ${found}, but the prior's are ${needed}; use the codes that it was built for`,
    );
  }
  const [label] = labelsOf(prior, file.path);
  const all = await file.values.ints();
  const frameSize = height * width * sizes.length;
  const size = grid[0] * frameSize;
  const read = (starts: readonly number[]): CodeBatch => {
    const values = new Int32Array(starts.length * size);
    for (const [b, start] of starts.entries())
      values.set(all.subarray(start * frameSize, start * frameSize + size), b * size);
    const codes = tensor(values, [starts.length, ...grid, sizes.length]);
    return label === undefined ? { codes } : { codes, labels: tensor(new Int32Array(starts.length).fill(label)) };
  };
  return {
    async *sweep(split, batchSize, limit) {
      const starts = spreadEvenly(windowStarts(prior, file, split), limit);
      for (let i = 0; i < starts.length; i += batchSize) yield read(starts.slice(i, i + batchSize));
    },
    async training() {
      const starts = windowStarts(prior, file, "train");
      return ({ key, batchSize }) => ({
        batch(n) {
          const random = key.fold(n).random();
          return read(Array.from({ length: batchSize }, () => starts[random.integer(starts.length)]));
        },
      });
    },
  };
}
