# VideoGPT's defaults (Yan et al., 2021), with the gradient clipping that its authors suggest.
architecture: video
width: 240
blocks: 4
stride: [4, 4, 4]
window: 16
latentWidth: 256
quantizer: { bits: 11, restart: videogpt }
data: { size: 64 }
training: { rate: 3e-4, batch: 32, steps: 200000, clip: 1, keep: best }
