# Minutes on a CPU.
architecture: video
width: 48
blocks: 1
stride: [2, 4, 4]
window: 2
trim: true
latentWidth: 8
quantizer: { bits: 9 }
data: { size: 64, patch: 64, reverse: true, collage: 1 }
training:
  { optimizer: muon, rate: 4e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.03, batch: 4, steps: 4000, clip: 1 }
