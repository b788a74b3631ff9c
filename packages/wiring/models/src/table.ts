import { InputError, suggest } from "@reverie/base/errors";
import type { PredictorKind, StandaloneKind, TokenizerKind } from "./kind.js";

// One row for each kind of model, under the name that its folders and its command have. Only rows in use are loaded.

export const tokenizers: ReadonlyMap<string, () => Promise<TokenizerKind>> = new Map([
  ["vqvae", async (): Promise<TokenizerKind> => (await import("./kinds/vqvae.js")).vqvae],
  ["vqgan", async (): Promise<TokenizerKind> => (await import("./kinds/vqgan.js")).vqgan],
  ["vae", async (): Promise<TokenizerKind> => (await import("./kinds/vae.js")).vae],
  ["emu3vq", async (): Promise<TokenizerKind> => (await import("./kinds/emu3.js")).emu3vq],
]);

export const predictors: ReadonlyMap<string, () => Promise<PredictorKind>> = new Map([
  ["videogpt", async (): Promise<PredictorKind> => (await import("./kinds/videogpt.js")).videogpt],
  ["pixelcnn", async (): Promise<PredictorKind> => (await import("./kinds/pixelcnn.js")).pixelcnn],
  ["river", async (): Promise<PredictorKind> => (await import("./kinds/river.js")).river],
  ["yoda", async (): Promise<PredictorKind> => (await import("./kinds/yoda.js")).yoda],
  ["emu3", async (): Promise<PredictorKind> => (await import("./kinds/emu3.js")).emu3],
]);

export const standalone: ReadonlyMap<string, () => Promise<StandaloneKind>> = new Map([
  // These neither are tokenizers nor need one.
  ["zwm", async (): Promise<StandaloneKind> => (await import("./kinds/zwm.js")).zwm],
  ["refiner", async (): Promise<StandaloneKind> => (await import("./kinds/refiner.js")).refiner],
  ["gan", async (): Promise<StandaloneKind> => (await import("./kinds/gan.js")).gan],
  ["text2video", async (): Promise<StandaloneKind> => (await import("./kinds/text2video.js")).text2video],
  ["jukebox", async (): Promise<StandaloneKind> => (await import("./kinds/jukebox.js")).jukebox],
  ["music", async (): Promise<StandaloneKind> => (await import("./kinds/music.js")).music],
  ["speech", async (): Promise<StandaloneKind> => (await import("./kinds/speech.js")).speech],
  ["caddy", async (): Promise<StandaloneKind> => (await import("./kinds/caddy.js")).caddy],
]);

export const kindNames = (): string[] => [...tokenizers.keys(), ...predictors.keys(), ...standalone.keys()];

function row<Kind>(table: ReadonlyMap<string, () => Promise<Kind>>, name: string): Promise<Kind> {
  const load = table.get(name);
  if (!load) throw new InputError(`no model of the kind "${name}" fits here; ${suggest(name, [...table.keys()])}`);
  return load();
}

export const tokenizerKind = (name: string): Promise<TokenizerKind> => row(tokenizers, name);
export const predictorKind = (name: string): Promise<PredictorKind> => row(predictors, name);
export const standaloneKind = (name: string): Promise<StandaloneKind> => row(standalone, name);
/** A kind that trains without another model. */
export const oneStageKind = (name: string): Promise<TokenizerKind | StandaloneKind> =>
  standalone.has(name) ? standaloneKind(name) : tokenizerKind(name);
export const anyKind = (name: string): Promise<TokenizerKind | PredictorKind | StandaloneKind> =>
  predictors.has(name) ? predictorKind(name) : oneStageKind(name);
