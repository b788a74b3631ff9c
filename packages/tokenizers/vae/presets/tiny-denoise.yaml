# A plain autoencoder that learns to remove noise, at any size.
variational: false
noise: 0.1
latentWidth: 16
blocks: [{ width: 24, stride: 2 }, { width: 48, stride: 2 }, { width: 48, stride: 1 }]
data: { size: 64, patch: 32 }
training:
  { optimizer: muon, rate: 6e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.03, clip: 1, batch: 16, steps: 4000 }
