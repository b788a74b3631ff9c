# Minutes on a CPU: 64×64 pictures as 8×8 codes.
width: 48
layers: 5
headWidth: 128
# A few thousand pictures are learned by heart within a minute.
dropout: 0.5
training:
  {
    optimizer: muon,
    rate: 5e-3,
    betas: [0.9, 0.95],
    schedule: cooldown,
    warmup: 0.02,
    batch: 16,
    steps: 2000,
    clip: 1,
    keep: best,
  }
tokenizerShare: 0.4
tokenizer:
  architecture: image
  width: 48
  innerWidth: 24
  blocks: 1
  stride: 8
  latentWidth: 8
  quantizer: { bits: 7, learning: gradient }
  data: { size: 64, patch: 32 }
  training:
    {
      optimizer: muon,
      rate: 6e-3,
      betas: [0.9, 0.95],
      schedule: cooldown,
      warmup: 0.03,
      batch: 16,
      steps: 3000,
      clip: 1,
    }
