# The published sizes.
architecture: causal
width: 256
multipliers: [1, 2, 2, 4]
blocks: 2
attention: [3]
timeStride: 4
window: 8
latentWidth: 4
quantizer: { bits: 15, learning: gradient }
data: { size: 512, patch: 256 }
training: { optimizer: adam, rate: 1e-4, batch: 1, recompute: true, steps: 100000, clip: 1 }
