# A night on a CPU.
architecture: video
width: 96
blocks: 2
stride: [2, 4, 4]
window: 4
trim: true
latentWidth: 16
quantizer: { bits: 10 }
data: { size: 64, reverse: true, collage: 1 }
training:
  { optimizer: muon, rate: 2e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.01, batch: 8, steps: 40000, clip: 1 }
