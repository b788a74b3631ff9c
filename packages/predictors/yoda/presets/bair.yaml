# YODA on BAIR, at the size of Davtyan and Favaro (2024).
width: 768
depth: 4
midDepth: 5
encoder: { tile: [16, 16] }
flowScale: 2
data: { size: 256, filter: bilinear-aliased }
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
tokenizer: { kind: vqgan, preset: f16, data: { size: 256 } }
