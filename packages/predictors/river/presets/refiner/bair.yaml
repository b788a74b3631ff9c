# The original's defaults, for ten passes over BAIR. Add `--set i3d=FILE` for its loss on I3D's features.
width: 64
groups: 3
blocks: 3
reduction: 8
sequenceLength: 17
baseRate: 3e-4
training:
  {
    optimizer: adamw,
    decay: 5e-4,
    decayAll: true,
    momentum: 0.9,
    schedule: cosine,
    warmup: 0.2,
    batch: 24,
    steps: 18000,
  }
