# Foster's WGAN, for CIFAR-10's horses. Adam without momentum is his RMSprop.
image: { width: 32, height: 32 }
generator:
  layers:
    - { width: 128, stride: 2, upsample: true }
    - { width: 128, stride: 2, upsample: true }
    - { width: 64, stride: 2, upsample: true }
    - { width: 32, stride: 1 }
  batchNorm: 0.8
critic:
  layers: [{ width: 32, stride: 2 }, { width: 64, stride: 2 }, { width: 128, stride: 2 }, { width: 128, stride: 1 }]
loss: { kind: wgan, rounds: 5, clip: 0.01 }
training: { rate: 5e-5, betas: [0, 0.9], epsilon: 1e-7, batch: 128, steps: 6000 }
