import { parseSettings } from "@reverie/base";
import { detectZwm, Zwm } from "@reverie/zwm";
import type { StandaloneKind } from "../kind.js";

const onNode = (): Promise<typeof import("@reverie/zwm/node")> => import("@reverie/zwm/node");

export const zwm: StandaloneKind<Zwm> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/zwm")),
  detect: detectZwm,
  load: Zwm.load,
  import: Zwm.import,
  async create({ value, source }) {
    const { data, training, ...settings } = parseSettings((await onNode()).ZwmPreset, value, source);
    return new Zwm(settings);
  },
  train: async (options) => (await onNode()).trainZwm(options),
  evaluate: async (model, options) => (await onNode()).evaluateZwm(model, options),
  network: (model) => model.network,
};
