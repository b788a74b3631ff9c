# A WGAN-GP. Minutes on a CPU.
image: { width: 64, height: 64 }
noiseWidth: 16
kernel: 4
generator:
  layers: [{ width: 64, stride: 2 }, { width: 64, stride: 2 }, { width: 32, stride: 2 }, { width: 16, stride: 2 }]
  batchNorm: 0.9
critic:
  layers: [{ width: 16, stride: 2 }, { width: 32, stride: 2 }, { width: 64, stride: 2 }, { width: 64, stride: 2 }]
loss: { kind: wgan-gp, rounds: 1 }
training: { optimizer: muon, rate: 2e-3, momentum: 0.5, betas: [0.5, 0.9], schedule: cooldown, batch: 16, steps: 6000 }
