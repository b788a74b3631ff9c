/** What a network is called in its scores: the last part of its path or hub name that tells it from others. */
export function networkName(source: string): string {
  const parts = source.split(/[/\\:]/).map((part) => part.replace(/(@.*|\.(onnx|safetensors|pth?|bin|ckpt))$/i, ""));
  return parts.findLast((part) => !/^(\.*|(pytorch_)?model|onnx)$/.test(part)) ?? "model";
}
