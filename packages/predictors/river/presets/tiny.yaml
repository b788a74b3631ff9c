# Minutes on a CPU. The regressor is convolutional, where the paper's is a transformer.
architecture: convolution
width: 64
midDepth: 4
standardize: true
conditionNoise: 0.3
conditionFade: 0.6
sequenceLength: 4
givenFrames: 4
sampling: { solver: euler, steps: 5 }
training:
  { optimizer: muon, rate: 4e-3, betas: [0.9, 0.95], decay: 0.02, schedule: cooldown, warmup: 0.02, clip: 1, batch: 16, steps: 16000 }
tokenizer: { preset: tiny-coarse }
