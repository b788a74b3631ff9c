# Foster's WGAN-GP, for CelebA.
image: { width: 64, height: 64 }
generator:
  layers: [{ width: 512, stride: 2 }, { width: 256, stride: 2 }, { width: 128, stride: 2 }, { width: 64, stride: 2 }]
  batchNorm: 0.9
critic:
  layers: [{ width: 64, stride: 2 }, { width: 128, stride: 2 }, { width: 256, stride: 2 }, { width: 512, stride: 2 }]
loss: { kind: wgan-gp, rounds: 5, penalty: 10 }
training: { rate: 2e-4, betas: [0.5, 0.999], epsilon: 1e-7, batch: 64, steps: 6000 }
