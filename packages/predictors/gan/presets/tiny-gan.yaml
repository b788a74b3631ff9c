# The original GAN. Minutes on a CPU.
image: { width: 64, height: 64 }
noiseWidth: 16
kernel: 4
generator:
  layers: [{ width: 64, stride: 2 }, { width: 64, stride: 2 }, { width: 32, stride: 2 }, { width: 16, stride: 2 }]
  batchNorm: 0.9
critic:
  layers: [{ width: 16, stride: 2 }, { width: 32, stride: 2 }, { width: 64, stride: 2 }, { width: 64, stride: 2 }]
loss: { kind: gan }
training: { rate: 4e-4, betas: [0.5, 0.99], schedule: cooldown, batch: 16, steps: 6000 }
