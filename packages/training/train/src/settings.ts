import { z } from "zod";

const share = z.number().min(0).max(1);
const belowOne = z.number().min(0).lt(1);
const count = z.int().positive();

const optimizerFields = {
  optimizer: z.enum(["adam", "adamw", "muon", "sgd"]).default("adam").describe("How gradients become updates"),
  rate: z.number().positive().default(3e-4).describe("Learning rate at the peak of the schedule"),
  betas: z.tuple([belowOne, belowOne]).default([0.9, 0.999]).describe("Adam's decays of the gradient and its square"),
  epsilon: z.number().positive().default(1e-8).describe("Added to Adam's divisor"),
  amsgrad: z.boolean().optional().describe("Adam divides by the largest mean square so far"),
  momentum: belowOne.default(0.95).describe("Momentum of Muon and SGD"),
  decay: z.number().nonnegative().default(0).describe("Weight decay of matrices and kernels"),
  decayAll: z.boolean().optional().describe("Decay biases and norms too, as PyTorch does by default"),
  clip: z.number().nonnegative().default(0).describe("Largest gradient norm; 0 for no clipping"),
  averaging: belowOne.default(0).describe("Decay of the weight average that is validated and saved; 0 for none"),
};

/** A model's configuration embeds this as `training: TrainingSettings.prefault({})`. */
export const TrainingSettings = z.strictObject({
  ...optimizerFields,
  schedule: z
    .enum(["constant", "cosine", "linear", "sqrt", "cooldown"])
    .default("constant")
    .describe("How the rate falls"),
  warmup: share.default(0).describe("Share of the run over which the rate rises from zero"),
  finalRate: share.default(0).describe("Share of the rate that a falling schedule ends at"),
  drops: z.array(share).optional().describe("Shares of the run at which the rate drops"),
  dropFactor: z.number().positive().optional().describe("Multiplies the rate at each drop; default 0.1"),
  steps: count.default(1000).describe("Length of a run that is given neither steps nor minutes"),
  batch: count.default(16).describe("Samples in a micro-batch"),
  accumulate: count.default(1).describe("Micro-batches in a step"),
  recompute: z.boolean().default(false).describe("Save memory by computing activations again for the gradients"),
  syncBatchNorm: z.boolean().optional().describe("Batch norms take their statistics over all ranks"),
  memoryGb: z.number().positive().optional().describe("Memory that a step may use; default 80% of the machine's"),
  validateEvery: count.optional().describe("Steps between validations; default by the length of the run"),
  checkpoints: count.default(3).describe("Numbered checkpoints to keep"),
  keep: z.enum(["last", "best"]).default("last").describe("Which weights the run folder itself holds"),
});
export type TrainingSettings = z.output<typeof TrainingSettings>;
export type TrainingSettingsInput = z.input<typeof TrainingSettings>;
export type OptimizerSettings = Pick<TrainingSettings, keyof typeof optimizerFields>;
