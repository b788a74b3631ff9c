import { group } from "@reverie/command";
import { trainCommand } from "@reverie/models/verbs";
import { benchmarks } from "./benchmarks.js";
import { prompts } from "./prompts.js";

const train = trainCommand("zwm", {
  train_data_dir: "data",
  max_iters: "steps",
  per_device_batch_size: "batch",
  frame1_mask_ratio: { set: "maskRatio" },
  learning_rate: { set: "training.rate" },
  weight_decay: { set: "training.decay" },
  grad_clip: { set: "training.clip" },
  eval_interval: { set: "training.validateEvery" },
  gradient_checkpointing: { set: "training.recompute", takes: "nothing" },
  compile: { takes: "nothing", ignored: "every step is compiled" },
  dtype: { ignored: "training is in float32" },
  num_workers: { ignored: "footage is decoded on all cores" },
});

export const zwm = group({
  summary: "Get flow, segments, depth and physics from one masked predictor, without labels",
  commands: { train, ...prompts, ...benchmarks },
});
