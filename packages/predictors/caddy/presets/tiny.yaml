# One figure before a fixed camera. A minute or a few on a CPU.
size: { width: 64, height: 64 }
actions: 5
network: { kind: figure }
loss: { weights: { reconstruction: 1, perceptual: 0.3, mask: 0.5, states: 0.2 } }
schedule: { frames: { start: 12, end: 12 } }
training:
  {
    optimizer: muon,
    rate: 6e-3,
    betas: [0.9, 0.95],
    decay: 0.05,
    schedule: cooldown,
    warmup: 0.02,
    clip: 1,
    batch: 8,
    steps: 3000,
  }
