# 3-D convolutions, for footage that one rigid sprite cannot show. A night on a CPU.
frames: 16
size: { width: 64, height: 64 }
noiseWidth: 32
textWidth: 64
network: { kind: convolutional, widths: [128, 64, 32, 16] }
loss: { penalty: 1, matching: 0.3 }
training: { rate: 4e-4, betas: [0.5, 0.99], schedule: cooldown, averaging: 0.995, clip: 30, batch: 16, steps: 30000 }
