# The baseline of VQ-VAE-Speech's published runs on VCTK. `--set decoder=wavenet` adds the paper's WaveNet.
width: 768
innerWidth: 768
blocks: 2
latentWidth: 64
quantizer: { size: 44, learning: gradient, start: uniform, restart: false }
epochs: 15
training: { optimizer: adam, amsgrad: true, rate: 2e-4, batch: 2 }
