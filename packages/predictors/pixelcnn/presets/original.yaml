# The defaults of Laskin's vqvae: 32×32 pictures as 8×8 codes. The steps are 100 passes over CIFAR-10.
width: 64
layers: 15
headWidth: 512
training: { rate: 3e-4, batch: 32, steps: 156250, keep: best }
tokenizer:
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
