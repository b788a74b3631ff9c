# A VAE with one latent for each picture. Minutes on a CPU.
image: { width: 64, height: 64 }
latentWidth: 16
blocks: [{ width: 16, stride: 2 }, { width: 32, stride: 2 }, { width: 64, stride: 2 }, { width: 64, stride: 2 }]
reconstructionWeight: 10000
training:
  { optimizer: muon, rate: 6e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.03, clip: 1, batch: 16, steps: 4000 }
