import { InputError, type SettingsLayer } from "@reverie/base";
import type { Checkpoint, ModelConfig } from "@reverie/checkpoint";
import type { CaddySettings } from "./config.js";
import { fromOriginalConfig, ORIGINAL_RESIZING } from "./original.js";

const CENTROIDS = "centroid_estimator.estimated_centroids";
const FIRST_MEMORY = "dynamics_network.recurrent_layers_blocks.0.0.initial_hidden_state";

/** Whether a checkpoint is the original CADDY's. */
export function detectCaddy({ weights }: Checkpoint): boolean {
  return weights.has(CENTROIDS) && weights.has(FIRST_MEMORY);
}

/** The shapes of the weights say all that playing needs. */
function settingsFromShapes({ weights, location }: Checkpoint): CaddySettings {
  const shapeOf = (name: string): readonly number[] => {
    const shape = weights.get(name)?.shape;
    if (!shape) throw new InputError(`${location}: has no ${name}; name a checkpoint of CADDY, such as latest.pth.tar`);
    return shape;
  };
  const [actions, actionDim] = shapeOf(CENTROIDS);
  const [hidden, rows, columns] = shapeOf(FIRST_MEMORY);
  const [quarter, half, whole] = [0, 1, 2].map((i) => shapeOf(`rendering_network.final_blocks.${i}.conv.weight`)[1]);
  const stack = shapeOf("representation_network.conv1.weight")[1] / 3;
  const ensemble = [...weights.keys()].filter((name) => /^action_network\.\d+\.final_fc\.weight$/.test(name)).length;
  const network = { stack, actionDim, hidden, ensemble };
  const size = { width: 8 * columns, height: 8 * rows };
  return { size, actions, network: { kind: "paper", ...network, decoder: [quarter, half, whole] } };
}

export function importedSettings(
  checkpoint: Checkpoint,
  config?: SettingsLayer,
): { settings: CaddySettings; preprocessing: ModelConfig["preprocessing"] } {
  const given = config && fromOriginalConfig(config);
  const settings = given?.settings ?? settingsFromShapes(checkpoint);
  return { settings, preprocessing: { crop: given?.groups.data.crop, size: settings.size, ...ORIGINAL_RESIZING } };
}
