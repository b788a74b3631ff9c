# Minutes on a CPU. The regressor is convolutional, where the paper's is a transformer.
architecture: convolution
width: 64
midDepth: 4
standardize: true
conditionNoise: 0.2
sequenceLength: 3
dropControl: 0.1
sampling: { solver: euler, steps: 5 }
training:
  { optimizer: muon, rate: 4e-3, betas: [0.9, 0.95], decay: 0.02, schedule: cooldown, warmup: 0.02, clip: 1, batch: 32, steps: 8000 }
tokenizer: { preset: tiny-coarse }
