# A minute or two on a CPU. A frame is three codes: the column, the row and the look of one thing on a still background.
architecture: sprite
size: { width: 64, height: 64 }
side: 24
width: 128
latentWidth: 32
quantizer: { bits: 10, start: kmeans, restart: false, commitment: 0 }
training:
  { optimizer: muon, rate: 4e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.03, batch: 32, steps: 3000, clip: 1 }
