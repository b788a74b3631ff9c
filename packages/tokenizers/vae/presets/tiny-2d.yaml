# Two numbers for each picture, so that `plot` shows the whole latent space.
image: { width: 32, height: 32 }
latentWidth: 2
blocks: [{ width: 16, stride: 2 }, { width: 32, stride: 2 }, { width: 64, stride: 2 }]
reconstructionWeight: 3000
training:
  { optimizer: muon, rate: 6e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.03, clip: 1, batch: 16, steps: 4000 }
