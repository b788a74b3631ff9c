# Two short steps of the 170M model, to see that a machine and some footage can train it.
resolution: 256
patchSize: 8
layers: 24
heads: 12
width: 768
maskRatio: 0.9
gap: [5, 15]
# Each pair is a random square of these frames.
data: { size: 456x256, filter: bilinear }
training:
  optimizer: adamw
  rate: 3e-4
  betas: [0.9, 0.95]
  epsilon: 1e-7
  decay: 0.1
  clip: 1
  schedule: linear
  warmup: 0.3
  steps: 2
  batch: 1
  accumulate: 2
  recompute: true
