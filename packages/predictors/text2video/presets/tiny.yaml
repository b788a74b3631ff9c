# One thing that moves, turns or grows before a still background. Minutes on a CPU.
frames: 16
size: { width: 64, height: 64 }
noiseWidth: 8
textWidth: 64
network: { kind: sprite, width: 128, share: 0.375 }
loss: { penalty: 0.3, matching: 0.2, discriminatorRate: 1.5e-3 }
training:
  optimizer: adam
  rate: 5e-4
  betas: [0.5, 0.99]
  schedule: cooldown
  averaging: 0.99
  clip: 30
  batch: 16
  steps: 1200
