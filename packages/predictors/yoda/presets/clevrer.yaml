# YODA on CLEVRER, at the size of Davtyan and Favaro (2024).
width: 768
depth: 4
midDepth: 5
encoder: { tile: [8, 8] }
flowScale: 4
skipFrames: 4
data: { size: 128, filter: bilinear, colour: true }
training:
  optimizer: adamw
  rate: 1e-4
  decay: 5e-6
  decayAll: true
  schedule: sqrt
  warmup: 0.0166667
  finalRate: 0.001
  batch: 16
  steps: 300000
tokenizer: { kind: vqvae, preset: river, data: { size: 128 } }
