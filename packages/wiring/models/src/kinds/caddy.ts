import { parseSettings } from "@reverie/base";
import { Caddy, detectCaddy } from "@reverie/caddy";
import { likeTraining } from "../footage.js";
import type { StandaloneKind } from "../kind.js";

const onNode = (): Promise<typeof import("@reverie/caddy/node")> => import("@reverie/caddy/node");

export const caddy: StandaloneKind<Caddy> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/caddy")),
  detect: detectCaddy,
  load: Caddy.load,
  import: Caddy.import,
  async create(preset) {
    const { CaddyPreset, readCaddyPreset } = await onNode();
    const { value, source } = await readCaddyPreset(preset);
    const { data, loss, schedule, training, ...settings } = parseSettings(CaddyPreset, value, source);
    return Object.assign(new Caddy(settings), { preprocessing: { size: settings.size } });
  },
  train: async (options) => (await onNode()).trainCaddy(options),
  async evaluate(model, options) {
    const { openDataset } = await import("@reverie/datasets");
    const dataset = await likeTraining(model, options, (like) => openDataset(options.data, like));
    const evaluation = { out: "evaluation_results", ...options };
    return (await onNode()).evaluateCaddy(model, dataset, evaluation).finally(() => dataset.dispose());
  },
  network: (model) => model.network,
};
