import type { SettingsLayer, SettingsSource } from "@reverie/base";

/** How the caller of a model's `train` function chooses its settings. */
export interface SettingsOptions {
  /** A preset's name, a YAML or JSON file like one, or its contents. Default "tiny". */
  readonly config?: string | SettingsLayer;
  /** Changes to it, such as `{ training: { batch: 8 } }`. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** What messages call those changes, such as "--set". Default "settings". */
  readonly settingsSource?: SettingsSource;
}

/** The caller's changes, to be merged last. */
export function changesOf({ settings = {}, settingsSource = "settings" }: SettingsOptions): SettingsLayer {
  return { value: settings, source: settingsSource };
}

/** Fine-tuning keeps the `initial` model's settings, and takes from a preset only the `groups` that say how to train. */
export function withModelOf(
  initial: { readonly config: object } | undefined,
  preset: SettingsLayer,
  groups: readonly string[] = ["data", "training"],
): SettingsLayer {
  if (!initial) return preset;
  const kept = Object.fromEntries(groups.map((group) => [group, preset.value[group]]));
  return { value: { ...initial.config, ...kept }, source: preset.source };
}
