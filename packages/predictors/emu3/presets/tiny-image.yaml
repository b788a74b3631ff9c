# As tiny-causal, for single images.
width: 96
innerWidth: 256
layers: 3
heads: 4
keyHeads: 2
context: 256
rotaryBase: 1000
frames: 1
sampling: { guidance: 2, temperature: 0.8, topP: 0.95 }
training:
  {
    optimizer: muon,
    rate: 5e-3,
    betas: [0.9, 0.95],
    decay: 0.05,
    schedule: cooldown,
    warmup: 0.02,
    batch: 16,
    steps: 4000,
    clip: 1,
    keep: best,
  }
tokenizerShare: 0.4
tokenizer: { preset: tiny, timeStride: 1, window: 1, training: { batch: 8 } }
