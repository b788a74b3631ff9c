# The paper's Atari Breakout model.
size: { width: 160, height: 208 }
actions: 3
network: { kind: paper, actionDim: 1, hidden: 64, decoder: [64, 32, 16] }
evaluation: { frames: 32 }
data: { crop: "0,0,160,208", fit: stretch, filter: bilinear }
schedule: { pretraining: 3000, frames: { end: 9, steps: 15000 } }
training: { rate: 4e-4, decay: 1e-6, decayAll: true, batch: 8, steps: 300000, validateEvery: 8000 }
