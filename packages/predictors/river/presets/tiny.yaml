# Minutes on a CPU. The regressor is convolutional, where the paper's is a transformer.
architecture: convolution
width: 64
midDepth: 4
standardize: true
conditionNoise: 0.3
sequenceLength: 4
givenFrames: 4
sampling: { solver: euler, steps: 5, detail: 0.1 }
data: { worldFade: 0.6 }
training:
  optimizer: muon
  rate: 4e-3
  betas: [0.9, 0.95]
  decay: 0.02
  schedule: linear
  warmup: 0.02
  clip: 1
  batch: 16
  steps: 16000
  # Minutes of footage are soon learnt by heart.
  averaging: 0.99
  validateEvery: 500
  keep: best
tokenizer: { preset: tiny-coarse }
