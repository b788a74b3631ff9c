# The published sizes, for images. The tokens of text are learned from your captions, so there are fewer of them.
width: 4096
innerWidth: 14336
layers: 32
heads: 32
keyHeads: 8
context: 9216
dropout: 0.1
frames: 1
sampling: { guidance: 3, topK: 2048 }
data: { textTokens: 151643 }
training: { optimizer: adamw, rate: 5e-5, schedule: cosine, batch: 1, recompute: true, steps: 100000, clip: 1 }
tokenizer: { preset: original }
