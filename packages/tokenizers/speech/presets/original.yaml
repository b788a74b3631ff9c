# The defaults of VQ-VAE-Speech (Lamothe, 2019). A file in that project's names starts from these.
width: 768
innerWidth: 768
blocks: 2
latentWidth: 64
floor: 0
normalize: false
quantizer: { size: 29, learning: gradient, start: uniform, restart: false }
epochs: 5
training: { optimizer: adam, amsgrad: true, rate: 2e-4, batch: 1 }
