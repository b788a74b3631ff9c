# Minutes on a CPU.
width: 24
groups: 1
blocks: 2
residual: true
sequenceLength: 2
training:
  { optimizer: muon, rate: 4e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.03, clip: 1, batch: 4, steps: 2000 }
