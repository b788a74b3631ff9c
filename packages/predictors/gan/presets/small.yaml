# A WGAN-GP. A night on a CPU.
image: { width: 64, height: 64 }
noiseWidth: 64
kernel: 4
generator:
  layers: [{ width: 256, stride: 2 }, { width: 128, stride: 2 }, { width: 64, stride: 2 }, { width: 32, stride: 2 }]
  batchNorm: 0.9
critic:
  layers: [{ width: 32, stride: 2 }, { width: 64, stride: 2 }, { width: 128, stride: 2 }, { width: 256, stride: 2 }]
loss: { kind: wgan-gp, rounds: 2 }
training: { optimizer: muon, rate: 1e-3, momentum: 0.5, betas: [0.5, 0.9], schedule: cooldown, batch: 32, steps: 30000 }
