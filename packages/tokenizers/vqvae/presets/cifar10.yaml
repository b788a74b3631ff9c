# The image VQ-VAE (van den Oord et al., 2017) with Laskin's defaults, but plain Adam in place of AMSGrad.
architecture: image
width: 128
innerWidth: 32
blocks: 2
stride: 4
latentWidth: 64
quantizer: { bits: 9, learning: gradient, start: uniform, restart: false, commitment: 1, codebookWeight: 0.25 }
variance: 0.063
data: { size: 32 }
training: { rate: 3e-4, batch: 32, steps: 5000 }
