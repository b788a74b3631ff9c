# 15.2 kbit/s. Minutes on a CPU.
sampleRate: 44100
strides: [32, 8]
width: 64
innerWidth: 32
latentWidth: 64
gain: 8
quantizer: { codebooks: 11, bits: 8, beam: 1, decay: 0.98, commitment: 0.25 }
prior: { width: 128, layers: 2, heads: 4, context: 64, taps: 16, temperature: 0.6, restartBelow: -18 }
data: { frames: 32, decibels: 6, semitones: 2 }
loss: { spectral: 0.5 }
training:
  { optimizer: muon, rate: 2e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.02, clip: 1, batch: 16, steps: 2000 }
priorShare: 0.5
priorTraining:
  { optimizer: muon, rate: 4e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.02, clip: 1, batch: 8, steps: 2000 }
