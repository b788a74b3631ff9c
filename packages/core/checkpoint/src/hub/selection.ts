import { posix } from "node:path";
import { InputError, suggest } from "@reverie/base";
import { INDEX_SUFFIX, SAFETENSORS_NAME, TORCH_NAME } from "../file-names.js";
import { type HubName, NO_SUCH_FILE } from "./name.js";

/** Settings, vocabularies and opening frames. */
const COMPANION_NAME = /\.(json|ya?ml|txt|tiktoken|model|npy|png)$/i;

export const isWeights = (file: string): boolean => SAFETENSORS_NAME.test(file) || TORCH_NAME.test(file);

/** Which of a repository's files a name stands for. */
export function selectFiles({ repo, path }: HubName, files: readonly string[]): string[] {
  if (files.includes(path)) return path.endsWith(INDEX_SUFFIX) ? withShards(path, files) : [path];
  const selected = modelFiles(path || ".", files);
  if (selected.some(isWeights)) return selected;
  if (path)
    throw new InputError(`hf:${repo}: has no file or model folder "${path}"; ${suggest(path, files.slice(0, 50))}`, {
      cause: NO_SUCH_FILE,
    });
  const example = files.find(isWeights) ?? "FILE";
  throw new InputError(`hf:${repo}: has no checkpoint at its top; name a file or folder, as in hf:${repo}/${example}`);
}

/** `model.safetensors.index.json` goes with `model-00001-of-00002.safetensors` and its siblings. */
function withShards(index: string, files: readonly string[]): string[] {
  const { dir, name, ext } = posix.parse(index.slice(0, -INDEX_SUFFIX.length));
  return [...files.filter((file) => file.startsWith(`${posix.join(dir, name)}-`) && file.endsWith(ext)), index];
}

/** A folder's weights, as safetensors if it has both kinds, with their companions and its tokenizer. */
function modelFiles(folder: string, files: readonly string[]): string[] {
  const own = files.filter((file) => posix.dirname(file) === folder);
  if (own.length === 0) return [];
  const format = own.some((file) => SAFETENSORS_NAME.test(file)) ? SAFETENSORS_NAME : TORCH_NAME;
  const wanted = own.filter((file) =>
    file.endsWith(INDEX_SUFFIX)
      ? format.test(file.slice(0, -INDEX_SUFFIX.length))
      : format.test(file) || COMPANION_NAME.test(file),
  );
  return [...wanted, ...modelFiles(posix.join(folder, "tokenizer"), files)];
}
