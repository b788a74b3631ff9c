# 15.5 kbit/s, for hours of music and a night on a CPU.
sampleRate: 44100
strides: [8, 4, 4, 4]
width: 192
innerWidth: 96
latentWidth: 128
gain: 8
quantizer: { codebooks: 18, bits: 10, beam: 1, decay: 0.99, commitment: 0.25 }
prior: { width: 384, layers: 6, heads: 6, context: 256, taps: 16, temperature: 0.7 }
data: { frames: 48, decibels: 6, semitones: 1 }
training:
  {
    optimizer: muon,
    rate: 1e-3,
    betas: [0.9, 0.95],
    schedule: cooldown,
    warmup: 0.01,
    clip: 1,
    batch: 16,
    steps: 20000,
  }
priorTraining:
  { optimizer: muon, rate: 2e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.01, clip: 1, batch: 8, steps: 10000 }
