// Imports nothing, so that a command's help can list these without loading the package.

export const SPLITS = ["train", "val", "test"] as const;
export const PACK_LAYOUTS = ["videogpt", "river", "yoda", "caddy", "frames", "classes", "list"] as const;
export const PUBLISHED_DATASETS = ["bair", "kth", "clevrer", "ucf101", "iper", "tennis"] as const;
export const WORLDS = ["balls", "pucks", "walker", "shapes", "layers"] as const;
export const SOUND_WORLDS = ["vowels", "tunes"] as const;
