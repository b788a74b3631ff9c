import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import type { Tensor } from "@reverie/tensor";

/** An `identity` such as "vqvae-3fa0c2d91b7e5a64", from all that decides a model's output. */
export async function identityOf(kind: string, settings: unknown, weights: Iterable<Tensor>): Promise<string> {
  const hash = sha256.create().update(utf8ToBytes(JSON.stringify(settings)));
  for (const variable of weights) {
    const { buffer, byteOffset, byteLength } = await variable.data();
    hash.update(new Uint8Array(buffer, byteOffset, byteLength));
  }
  return `${kind}-${bytesToHex(hash.digest()).slice(0, 16)}`;
}
