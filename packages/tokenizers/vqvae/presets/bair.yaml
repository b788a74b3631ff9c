# The clips and stride of VideoGPT's bair_stride4x2x2, at its default widths.
architecture: video
width: 240
blocks: 4
stride: [4, 2, 2]
window: 16
latentWidth: 256
quantizer: { bits: 11, restart: videogpt }
data: { size: 64 }
training: { rate: 3e-4, batch: 32, steps: 200000, clip: 1, keep: best }
