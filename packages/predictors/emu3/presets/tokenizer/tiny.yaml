# The paper's design, for minutes on a CPU: 8×8 pixels of 2 frames become one code.
architecture: causal
fold: 8
width: 48
multipliers: [1]
blocks: 1
attention: []
groups: 1
timeStride: 2
window: 2
latentWidth: 16
quantizer: { bits: 10 }
data: { size: 64, patch: 64 }
training:
  { optimizer: muon, rate: 3e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.03, batch: 4, steps: 4000, clip: 1 }
