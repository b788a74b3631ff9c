# The tokenizer of RIVER and YODA for BAIR at 256 pixels.
width: 128
multipliers: [1, 1, 2, 2, 4]
blocks: 2
attention: [4]
bottleneck: 8
latentWidth: 8
quantizer: { bits: 14, learning: gradient, start: uniform, restart: false, commitment: 1, codebookWeight: 0.25 }
loss: { adversarial: 0.8, start: 0.2 }
data: { size: 256 }
training: { rate: 5.4e-5, betas: [0.5, 0.9], batch: 12, steps: 250000 }
