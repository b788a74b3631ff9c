import { group } from "@reverie/command";
import { LIGHTNING_ALIASES, tokenizerVerbs } from "@reverie/models/verbs";

export const vqvae = group({
  summary: "Turn video or images into codes and back, with a VQ-VAE",
  commands: tokenizerVerbs("vqvae", {
    trainAliases: {
      data_path: "data",
      resolution: "size",
      batch_size: "batch",
      sequence_length: { set: "window" },
      downsample: { set: "stride", takes: "list" },
      n_hiddens: { set: "width" },
      n_res_layers: { set: "blocks" },
      n_codes: { set: "quantizer.size" },
      embedding_dim: { set: "latentWidth" },
      ...LIGHTNING_ALIASES,
      // Laskin's image VQ-VAE.
      n_updates: "steps",
      n_residual_hiddens: { set: "innerWidth" },
      n_residual_layers: { set: "blocks" },
      n_embeddings: { set: "quantizer.size" },
      beta: { set: "quantizer.codebookWeight" },
      learning_rate: { set: "training.rate" },
      log_interval: { ignored: "every step is logged" },
      save: { takes: "nothing", ignored: "runs are always saved" },
    },
  }),
});
