# The sizes and the optimizer of Khan's tutorial, with an axis of time added to every layer.
frames: 10
size: { width: 64, height: 64 }
noiseWidth: 100
textWidth: 10
network: { kind: convolutional, widths: [256, 128, 64] }
training: { rate: 2e-4, betas: [0.5, 0.999], batch: 16, steps: 24000 }
