# A night on a CPU: the paper's transformer, narrower.
width: 192
depth: 2
midDepth: 3
dropout: 0
standardize: true
conditionNoise: 0.2
data: { worldFade: 0.4 }
sequenceLength: 4
encoder: { tile: [8, 8], width: 128, depth: 2, outputs: 128 }
samples: 10
thinning: 0.8
dropControl: 0.2
training:
  {
    optimizer: muon,
    rate: 2e-3,
    betas: [0.9, 0.95],
    decay: 0.02,
    schedule: cooldown,
    warmup: 0.01,
    clip: 1,
    batch: 16,
    steps: 80000,
  }
tokenizer: { preset: tiny-coarse, training: { steps: 100000 } }
tokenizerShare: 0.1
