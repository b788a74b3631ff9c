# RIVER on KTH, at the size of Davtyan et al. (2023).
width: 768
depth: 4
midDepth: 5
sequenceLength: 40
givenFrames: 10
data: { size: 64, filter: bilinear-aliased }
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
tokenizer: { kind: vqgan, preset: f8_small, data: { size: 64 } }
