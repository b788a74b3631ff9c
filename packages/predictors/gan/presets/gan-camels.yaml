# Foster's GAN, for Quick, Draw! camels. Adam without momentum is his RMSprop.
image: { width: 28, height: 28 }
grey: true
slope: 0
generator:
  layers:
    - { width: 64, stride: 2, upsample: true }
    - { width: 128, stride: 2, upsample: true }
    - { width: 64, stride: 1 }
    - { width: 64, stride: 1 }
  batchNorm: 0.9
critic:
  layers: [{ width: 64, stride: 2 }, { width: 64, stride: 2 }, { width: 128, stride: 2 }, { width: 128, stride: 1 }]
  dropout: 0.4
loss: { kind: gan, criticRate: 8e-4 }
training: { rate: 4e-4, betas: [0, 0.9], epsilon: 1e-7, batch: 64, steps: 6000 }
