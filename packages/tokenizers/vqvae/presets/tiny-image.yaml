# Minutes on a CPU, for single images, or for video frame by frame.
architecture: image
width: 48
innerWidth: 24
blocks: 1
stride: 4
latentWidth: 8
quantizer: { bits: 9, learning: gradient }
data: { size: 64, patch: 64 }
training:
  { optimizer: muon, rate: 4e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.03, batch: 8, steps: 4000, clip: 1 }
