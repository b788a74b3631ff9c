# Hours on a CPU: 8×8 pixels of 4 frames become one code, as in the paper.
architecture: causal
fold: 2
width: 64
multipliers: [1, 1, 2]
blocks: 1
attention: [2]
groups: 16
timeStride: 4
window: 8
latentWidth: 16
quantizer: { bits: 12 }
data: { size: 64, patch: 64, flip: true }
training:
  { optimizer: muon, rate: 2e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.02, batch: 2, steps: 10000, clip: 1 }
