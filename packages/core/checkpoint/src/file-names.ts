export const SAFETENSORS_NAME = /\.safetensors$/i;
export const TORCH_NAME = /\.(pt|pth|pth\.tar|ckpt|bin)$/i;
export const INDEX_SUFFIX = ".index.json";
