# BAIR, one frame given. The paper's width of 512 is rounded to one that the three position tables divide.
sequenceLength: 16
hiddenDim: 516
heads: 4
layers: 8
dropout: 0.2
attnType: sparse
nCondFrames: 1
training: { optimizer: adam, rate: 3e-4, schedule: cosine, batch: 8, steps: 200000, clip: 1 }
tokenizer:
  architecture: video
  width: 240
  blocks: 4
  attention: true
  stride: [4, 2, 2]
  window: 16
  trim: false
  latentWidth: 256
  quantizer: { bits: 10, restart: videogpt }
  data: { size: 64 }
  training: { optimizer: adam, rate: 3e-4, batch: 32, steps: 200000, keep: best }
