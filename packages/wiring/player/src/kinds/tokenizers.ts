import { InputError, type TaskOptions } from "@reverie/base";
import { locationIn, readModelConfig } from "@reverie/checkpoint";
import type { Tokenizer } from "@reverie/contracts";

export const TOKENIZERS = new Map<string, (folder: string, options: TaskOptions) => Promise<Tokenizer>>([
  ["vqvae", async (...from) => (await import("@reverie/vqvae")).VqVae.load(...from)],
  ["vqgan", async (...from) => (await import("@reverie/vqgan")).VqGan.load(...from)],
  ["vae", async (...from) => (await import("@reverie/vae")).Vae.load(...from)],
  ["emu3vq", async (...from) => (await import("@reverie/emu3")).Emu3Tokenizer.load(...from)],
]);

export async function loadTokenizer(folder: string, options: TaskOptions): Promise<Tokenizer> {
  const load = TOKENIZERS.get((await readModelConfig(folder, options)).kind);
  if (load) return load(folder, options);
  throw new InputError(`${folder}: this tokenizer is a module of your own, which no page runs; use the command line`);
}

/** The options with which a predictor loads: the caller's, and the tokenizer in its folder. */
export async function withTokenizer(
  folder: string,
  options: TaskOptions,
): Promise<TaskOptions & { readonly tokenizer: Tokenizer }> {
  return { ...options, tokenizer: await loadTokenizer(locationIn(folder, "tokenizer"), options) };
}
