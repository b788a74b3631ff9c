# The defaults of the original's training scripts, which leave the number of steps to the user.
sequenceLength: 16
hiddenDim: 576
heads: 4
layers: 8
dropout: 0.2
attnDropout: 0.3
training: { optimizer: adam, rate: 3e-4, schedule: cosine, batch: 8, steps: 200000 }
tokenizer:
  architecture: video
  width: 240
  blocks: 4
  attention: true
  stride: [4, 4, 4]
  window: 16
  trim: false
  latentWidth: 256
  quantizer: { bits: 11, restart: videogpt }
  data: { size: 128 }
  training: { optimizer: adam, rate: 3e-4, batch: 32, steps: 200000, keep: best }
