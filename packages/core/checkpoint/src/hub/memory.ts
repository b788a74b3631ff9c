import { readFile } from "node:fs/promises";
import { formatBytes, InputError } from "@reverie/base";
import { memoryLimit } from "@reverie/base/node";
import { z } from "zod";
import { SAFETENSORS_NAME } from "../file-names.js";
import type { RemoteFile } from "./client.js";

/** Other PyTorch files may hold an optimizer's state or data, which is never read. */
const ONLY_WEIGHTS = /(^|\/)pytorch_model[\w-]*\.bin$/;

const StoredType = z.object({ dtype: z.string().nullish(), torch_dtype: z.string().nullish() });
const Config = StoredType.extend({ text_config: StoredType.nullish() });

/** By how much the weights grow when they become float32, going by the config.json of a Hugging Face model. */
async function growth(configPath: string): Promise<number> {
  const parsed: unknown = await readFile(configPath, "utf8")
    .then(JSON.parse)
    .catch(() => undefined);
  const config = Config.safeParse(parsed).data;
  const type = [config, config?.text_config].map((part) => part?.dtype ?? part?.torch_dtype).find(Boolean);
  return type?.endsWith("float16") ? 2 : 1;
}

/** Refuses weights that could not be loaded here once they were downloaded. */
export async function requireMemoryFor(spec: string, files: readonly RemoteFile[], configPath: string): Promise<void> {
  const weights = files.filter(({ name }) => SAFETENSORS_NAME.test(name.path) || ONLY_WEIGHTS.test(name.path));
  const stored = weights.reduce((sum, { size = 0 }) => sum + size, 0);
  const [needed, limit] = [stored * (await growth(configPath)), memoryLimit()];
  if (needed <= limit) return;
  const need = `its weights need ${formatBytes(needed)} of memory, and running it about ${formatBytes(2 * needed)}`;
  const remedy = "they were not downloaded; use a smaller model or a larger machine";
  throw new InputError(`${spec}: ${need}, but this machine has ${formatBytes(limit)}, so ${remedy}`);
}
