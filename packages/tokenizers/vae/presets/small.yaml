# A VAE with one latent for each picture. A night on a CPU.
image: { width: 64, height: 64 }
latentWidth: 128
blocks:
  - { width: 48, stride: 2 }
  - { width: 96, stride: 2 }
  - { width: 96, stride: 1 }
  - { width: 192, stride: 2 }
  - { width: 192, stride: 2 }
batchNorm: true
reconstructionWeight: 20000
training: { rate: 1e-3, schedule: cosine, warmup: 0.01, clip: 1, batch: 32, steps: 60000 }
