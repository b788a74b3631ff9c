# Minutes on a CPU.
sequenceLength: 6
hiddenDim: 96
heads: 2
layers: 2
dropout: 0
attnDropout: 0
# A short video is learned by heart within a minute; hence also the frequent validation and `keep: best`.
clutter: 1
neighbours: { frames: 3, radius: 1 }
embeddingDim: 16
sampling: { temperature: 0.5 }
training:
  {
    optimizer: muon,
    rate: 5e-3,
    betas: [0.9, 0.95],
    schedule: cooldown,
    warmup: 0.02,
    batch: 6,
    steps: 3000,
    clip: 1,
    averaging: 0.98,
    validateEvery: 200,
    keep: best,
  }
tokenizerShare: 0.2
tokenizer:
  architecture: image
  width: 48
  innerWidth: 24
  blocks: 1
  stride: 8
  local: true
  latentWidth: 8
  quantizer: { bits: 8, learning: gradient }
  data: { size: 64, patch: 64 }
  training:
    {
      optimizer: muon,
      rate: 5e-3,
      betas: [0.9, 0.95],
      schedule: cooldown,
      warmup: 0.03,
      batch: 6,
      steps: 3000,
      clip: 1,
    }
