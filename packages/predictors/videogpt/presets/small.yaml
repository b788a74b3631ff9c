# A night on a CPU: finer codes, a longer window and a deeper prior than tiny's.
sequenceLength: 8
hiddenDim: 192
heads: 4
layers: 4
dropout: 0.1
attnDropout: 0
clutter: 1
neighbours: { frames: 2, radius: 2 }
embeddingDim: 32
sampling: { temperature: 0.7 }
training:
  {
    optimizer: muon,
    rate: 2e-3,
    betas: [0.9, 0.95],
    schedule: cooldown,
    warmup: 0.02,
    batch: 4,
    steps: 20000,
    clip: 1,
    keep: best,
  }
tokenizerShare: 0.15
tokenizer:
  architecture: video
  width: 96
  blocks: 2
  attention: false
  stride: [2, 4, 4]
  window: 2
  trim: true
  latentWidth: 8
  quantizer: { bits: 10, learning: gradient }
  data: { size: 64, patch: 64 }
  training:
    {
      optimizer: muon,
      rate: 3e-3,
      betas: [0.9, 0.95],
      schedule: cooldown,
      warmup: 0.03,
      batch: 4,
      steps: 20000,
      clip: 1,
    }
