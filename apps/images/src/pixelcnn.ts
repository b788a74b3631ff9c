import { group } from "@reverie/command";
import { flags, predictorVerbs } from "@reverie/models/verbs";

export const pixelcnn = group({
  summary: "Draw new pictures as a tokenizer's codes, with a gated PixelCNN",
  commands: predictorVerbs("pixelcnn", {
    trainAliases: {
      batch_size: "batch",
      n_layers: { set: "layers" },
      learning_rate: { set: "training.rate" },
      img_dim: { ignored: "the data decides the grid; --set width changes the width" },
      n_embeddings: { ignored: "the tokenizer or the codes decide the codebook" },
      num_workers: { ignored: "footage is decoded on all cores" },
    },
    sample: {
      options: {
        frames: flags.count.default(1).describe("New frames to make"),
        ...flags.draw,
      },
    },
  }),
});
