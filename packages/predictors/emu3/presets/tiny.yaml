# Minutes on a CPU, for one thing that moves before a still background: its tokenizer gives three tokens a frame.
width: 96
innerWidth: 256
layers: 4
heads: 4
keyHeads: 2
context: 256
rotaryBase: 1000
frames: 16
sampling: { guidance: 1.5, temperature: 0.8, topP: 0.95 }
training:
  {
    optimizer: muon,
    rate: 5e-3,
    betas: [0.9, 0.95],
    decay: 0.05,
    schedule: cooldown,
    warmup: 0.02,
    batch: 16,
    steps: 4000,
    clip: 1,
  }
tokenizerShare: 0.2
tokenizer: { preset: sprite }
