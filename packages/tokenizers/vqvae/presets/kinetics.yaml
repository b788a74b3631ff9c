# The clips and stride of VideoGPT's kinetics_stride2x4x4, at its default widths.
architecture: video
width: 240
blocks: 4
stride: [2, 4, 4]
window: 16
latentWidth: 256
quantizer: { bits: 11, restart: videogpt }
data: { size: 128 }
training: { rate: 3e-4, batch: 32, steps: 200000, clip: 1, keep: best }
