import { isRecord, parseSettings, type SettingsLayer } from "@reverie/base";
import type { Box } from "@reverie/media";
import { z } from "zod";
import type { CaddySettings } from "./config.js";

const count = z.int().positive();
const whole = z.int().nonnegative();
const weight = z.number().nonnegative();
const unsupported = z.literal(false, { error: "the original refuses this too; set it to False" }).optional();

export const OriginalCrop = z
  .tuple([whole, whole, count, count])
  .refine(([left, top, right, bottom]) => left < right && top < bottom, "expected [left, top, right, bottom]")
  .nullish()
  .transform((sides): Box | undefined =>
    sides ? { x: sides[0], y: sides[1], width: sides[2] - sides[0], height: sides[3] - sides[1] } : undefined,
  );

const Batching = z.object({ observations_count: count, skip_frames: whole, observation_stacking: count });

/** The original's YAML. Keys that have no effect there, or only on its logging and saving, are not read. */
const Original = z.object({
  data: z.object({
    crop: OriginalCrop,
    actions_count: count,
    dataset_splits: z.tuple([weight, weight, weight]).nullish(),
  }),
  model: z.object({
    architecture: z.enum(["model.main_model.model", "model.reduced_model.model"]),
    representation_network: z.object({ target_input_size: z.tuple([count, count]), state_features: z.literal(64) }),
    dynamics_network: z.object({ hidden_state_size: count }),
    action_network: z.object({
      use_gumbel: z.boolean(),
      hard_gumbel: z.boolean(),
      ensamble_size: count,
      action_space_dimension: count,
      use_variations: z.boolean().default(true),
    }),
    centroid_estimator: z.object({ alpha: weight }),
  }),
  training: z.object({
    trainer: z.enum(["training.trainer", "training.smooth_mi_trainer"]),
    use_ground_truth_actions: unsupported,
    pretraining_detach: unsupported,
    learning_rate: weight,
    weight_decay: weight,
    lr_schedule: z.array(weight),
    lr_gamma: weight,
    pretraining_steps: whole,
    max_steps: count,
    ground_truth_observations_start: count,
    ground_truth_observations_end: count,
    ground_truth_observations_steps: count,
    gumbel_temperature_start: weight,
    gumbel_temperature_end: weight,
    gumbel_temperature_steps: count,
    mutual_information_estimation_alpha: weight.default(0.2),
    action_mutual_information_entropy_lambda: weight.default(1),
    use_motion_weights: z.boolean().default(false),
    batching: Batching.extend({ batch_size: count, observations_count_start: count, observations_count_steps: count }),
    loss_weights: z.record(z.string(), weight),
  }),
  evaluation: z.object({ eval_freq: whole.default(0), batching: Batching }),
  evaluation_dataset: z
    .object({ ground_truth_observations_init: count })
    .default({ ground_truth_observations_init: 4 }),
});

/** Our name for each of the original's loss weights. */
const WEIGHT_KEYS = {
  reconstruction: "reconstruction_loss_lambda",
  perceptual: "perceptual_loss_lambda",
  states: "states_rec_lambda",
  hidden: "hidden_states_rec_lambda",
  entropy: "entropy_lambda",
  directionKl: "action_directions_kl_lambda",
  mutualInformation: "action_mutual_information_lambda",
  stateKl: "action_state_distribution_kl_lambda",
};

/** How the original prepares frames. */
export const ORIGINAL_RESIZING = { fit: "stretch", filter: "bilinear" } as const;

export const isOriginalConfig = ({ value }: SettingsLayer): boolean => isRecord(value.model);

/** The original's YAML as one of our presets: the model's `settings`, and the groups that say how to train it. */
export function fromOriginalConfig({ value, source }: SettingsLayer) {
  const { data, model, training, evaluation, evaluation_dataset } = parseSettings(Original, value, source);
  const { batching, loss_weights: lambdas, max_steps: length } = training;
  const { action_network: actions } = model;
  const [width, height] = model.representation_network.target_input_size;
  const settings: CaddySettings = {
    size: { width, height },
    actions: data.actions_count,
    network: {
      kind: "paper",
      stack: batching.observation_stacking,
      actionDim: actions.action_space_dimension,
      hidden: model.dynamics_network.hidden_state_size,
      decoder: model.architecture === "model.main_model.model" ? [128, 64, 32] : [64, 32, 16],
      ensemble: actions.ensamble_size,
    },
    evaluation: {
      frames: evaluation.batching.observations_count,
      skip: evaluation.batching.skip_frames,
      context: evaluation_dataset.ground_truth_observations_init,
    },
  };
  const weights = (suffix: string): Record<string, number> =>
    Object.fromEntries(Object.entries(WEIGHT_KEYS).map(([ours, theirs]) => [ours, lambdas[theirs + suffix] ?? 0]));
  const ramp = (start: number, end: number, steps: number) => ({ start, end, steps });
  const groups = {
    data: {
      ...ORIGINAL_RESIZING,
      crop: data.crop,
      skip: batching.skip_frames,
      fractions: data.dataset_splits ?? undefined,
    },
    loss: {
      weights: weights(""),
      pretraining: weights("_pretraining"),
      motion: training.use_motion_weights ? 1 : 0,
      gumbel: !actions.use_gumbel ? "off" : actions.hard_gumbel ? "hard" : "soft",
      variations: actions.use_variations,
      centroidRate: model.centroid_estimator.alpha,
      jointRate: training.trainer === "training.trainer" ? 1 : training.mutual_information_estimation_alpha,
      marginalWeight: training.action_mutual_information_entropy_lambda,
    },
    schedule: {
      length,
      pretraining: training.pretraining_steps,
      frames: ramp(batching.observations_count_start, batching.observations_count, batching.observations_count_steps),
      context: ramp(
        training.ground_truth_observations_start,
        training.ground_truth_observations_end,
        training.ground_truth_observations_steps,
      ),
      temperature: ramp(
        training.gumbel_temperature_start,
        training.gumbel_temperature_end,
        training.gumbel_temperature_steps,
      ),
    },
    training: {
      rate: training.learning_rate,
      decay: training.weight_decay,
      decayAll: true,
      steps: length,
      batch: batching.batch_size,
      drops: training.lr_schedule.filter((step) => step < length).map((step) => step / length),
      dropFactor: training.lr_gamma,
      validateEvery: evaluation.eval_freq || undefined,
    },
  };
  return { settings, groups };
}
