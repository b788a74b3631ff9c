import { isRecord, mergeSettings, type SettingsLayer } from "@reverie/base";
import type { Checkpoint } from "@reverie/checkpoint";

/** A PyTorch Lightning checkpoint with the flags of `config` over its own, which bare weights lack altogether. */
export function withFlags(checkpoint: Checkpoint, config?: SettingsLayer): Checkpoint {
  if (!config) return checkpoint;
  const args = isRecord(config.value.args) ? config.value.args : config.value;
  const own = { value: { hyper_parameters: checkpoint.data.hyper_parameters }, source: checkpoint.location };
  const { value } = mergeSettings(own, { value: { hyper_parameters: { args } }, source: config.source });
  return { ...checkpoint, data: { ...checkpoint.data, ...value } };
}
