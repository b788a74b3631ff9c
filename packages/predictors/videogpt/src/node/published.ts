import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { InputError } from "@reverie/base";

export interface PublishedModel {
  readonly kind: "vqvae" | "videogpt";
  readonly link: string;
}

const drive = (kind: PublishedModel["kind"], id: string): PublishedModel => ({
  kind,
  link: `https://drive.google.com/uc?id=${id}`,
});

/** The checkpoints that VideoGPT's authors published, by name. */
export const PUBLISHED_MODELS: ReadonlyMap<string, PublishedModel> = new Map([
  ["bair_stride4x2x2", drive("vqvae", "1iIAYJ2Qqrx5Q94s5eIXQYJgAydzvT_8L")],
  ["ucf101_stride4x4x4", drive("vqvae", "1uuB_8WzHP_bbBmfuaIV7PK_Itl3DyHY5")],
  ["kinetics_stride4x4x4", drive("vqvae", "1DOvOZnFAIQmux6hG7pN_HkyJZy3lXbCB")],
  ["kinetics_stride2x4x4", drive("vqvae", "1jvtjjtrtE4cy6pl7DK_zWFEPY3RZt2pB")],
  ["bair_gpt", drive("videogpt", "1fNTtJAgO6grEtPNrufkpbee1CfGztW-1")],
  ["ucf101_uncond_gpt", drive("videogpt", "1QkF_Sb2XVRgSbFT_SxQ6aZUeDFoliPQq")],
]);

/** The file of a published name, in the original's cache folder; nothing for any other name. It downloads nothing. */
export function findPublished(
  name: string,
  folder: string = join(homedir(), ".cache", "videogpt"),
): string | undefined {
  const published = PUBLISHED_MODELS.get(name);
  if (!published) return undefined;
  const path = join(folder, name);
  if (existsSync(path)) return path;
  throw new InputError(`${name}: not downloaded yet; get it from ${published.link} and save it as ${path}`);
}
