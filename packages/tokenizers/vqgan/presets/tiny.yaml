# Minutes on a CPU. Every layer works on the latent grid. Collages keep it from learning its footage by heart.
fold: 4
width: 64
multipliers: [1]
blocks: 0
groups: 0
middleAttention: false
bottleneck: 16
latentWidth: 8
quantizer: { bits: 12, learning: gradient }
loss: { perceptual: 1, adversarial: 0.02, start: 0.7, discriminator: { width: 16, layers: 2, rate: 5e-4 } }
data: { size: 64, patch: 64, collage: 0.75 }
training:
  { optimizer: muon, rate: 3e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.02, batch: 3, steps: 4000, clip: 1 }
