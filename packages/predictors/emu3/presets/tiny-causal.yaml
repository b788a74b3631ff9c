# The paper's design at a size that trains in minutes on a CPU. It takes any footage, and its samples are rough.
width: 96
innerWidth: 256
layers: 3
heads: 4
keyHeads: 2
context: 512
rotaryBase: 1000
frames: 8
# A short video is learned by heart within minutes. These two teach it to follow whatever it sees.
repeat: true
data: { clutter: 1 }
sampling: { guidance: 2, temperature: 0.8, topP: 0.95 }
training:
  {
    optimizer: muon,
    rate: 5e-3,
    betas: [0.9, 0.95],
    decay: 0.05,
    schedule: cooldown,
    warmup: 0.02,
    batch: 8,
    steps: 4000,
    clip: 1,
    keep: best,
  }
tokenizerShare: 0.4
tokenizer: { preset: tiny }
