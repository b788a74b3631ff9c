# A WGAN-GP for one small thing on a plain ground, as in synth:shapes. Minutes on a CPU.
image: { width: 64, height: 64 }
noiseWidth: 8
kernel: 4
generator:
  patch: 24
  layers:
    - { width: 32, stride: 1 }
    - { width: 64, stride: 2 }
    - { width: 32, stride: 2, upsample: true }
    - { width: 16, stride: 2, upsample: true }
  batchNorm: 0.9
critic:
  layers: [{ width: 16, stride: 2 }, { width: 32, stride: 2 }, { width: 64, stride: 2 }, { width: 64, stride: 2 }]
loss: { kind: wgan-gp, rounds: 1, criticRate: 3e-3 }
training: { optimizer: muon, rate: 7e-4, momentum: 0.5, betas: [0.5, 0.9], schedule: cooldown, batch: 16, steps: 8000 }
