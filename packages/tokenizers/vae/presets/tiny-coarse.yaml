# The tokenizer of RIVER's and YODA's `tiny`: eight numbers for every 8×8 pixels, at any size.
latentWidth: 8
blocks: [{ width: 16, stride: 2 }, { width: 32, stride: 2 }, { width: 64, stride: 2 }, { width: 64, stride: 1 }]
reconstructionWeight: 30000
data: { size: 64, patch: 64, collage: 0.75 }
training:
  { optimizer: muon, rate: 6e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.03, clip: 1, batch: 8, steps: 8000 }
