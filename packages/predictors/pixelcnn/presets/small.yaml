# A night on a CPU: 64×64 pictures as 16×16 codes.
width: 96
layers: 10
headWidth: 256
dropout: 0.3
training:
  {
    optimizer: muon,
    rate: 2e-3,
    betas: [0.9, 0.95],
    schedule: cosine,
    warmup: 0.01,
    batch: 16,
    steps: 40000,
    clip: 1,
    keep: best,
  }
tokenizerShare: 0.2
tokenizer:
  architecture: image
  width: 128
  innerWidth: 32
  blocks: 2
  stride: 4
  latentWidth: 16
  quantizer: { bits: 9 }
  data: { size: 64, patch: 32 }
  training:
    {
      optimizer: muon,
      rate: 3e-3,
      betas: [0.9, 0.95],
      schedule: cosine,
      warmup: 0.01,
      batch: 32,
      steps: 40000,
      clip: 1,
    }
