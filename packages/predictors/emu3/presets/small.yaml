# A night on a CPU.
width: 256
innerWidth: 704
layers: 6
heads: 8
keyHeads: 2
context: 1024
rotaryBase: 10000
dropout: 0.1
frames: 16
sampling: { guidance: 3, topK: 256 }
training:
  {
    optimizer: muon,
    rate: 2e-3,
    betas: [0.9, 0.95],
    decay: 0.1,
    schedule: cooldown,
    warmup: 0.02,
    batch: 8,
    steps: 20000,
    clip: 1,
    keep: best,
  }
tokenizer: { preset: small }
