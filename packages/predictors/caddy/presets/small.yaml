# The paper's network at a quarter of its widths, for any footage, moving cameras included. A night on a CPU.
size: { width: 64, height: 64 }
actions: 5
network: { kind: paper, encoder: [8, 16, 32], hidden: 32, decoder: [32, 16, 8] }
loss: { motion: 4, weights: { perceptual: 0.3 } }
schedule:
  length: 60000
  pretraining: 3000
  frames: { start: 4, end: 8, steps: 40000 }
  context: { start: 3, end: 3 }
  temperature: { steps: 30000 }
training:
  { optimizer: muon, rate: 3e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.01, clip: 1, batch: 8, steps: 60000 }
