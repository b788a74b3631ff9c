# 16 kHz, for a night on a CPU.
sampleRate: 16000
vqvae:
  levels: [{ stride: 8, downs: 1 }, { stride: 4, downs: 1 }, { stride: 4, downs: 1 }]
  width: 64
  depth: 3
  latentWidth: 32
  gain: 8
  quantizer: { bits: 11, decay: 0.99, commitment: 0.1 }
priors:
  top:
    width: 256
    layers: 8
    heads: 4
    context: 512
    blocks: 24
    pattern: [row, column, previous-row, prime]
    attentionMultiplier: 0.5
    mlpMultiplier: 2
    hopFraction: 0.25
    labels: { artists: 256, genres: 64, everywhere: true }
    timing: { bins: 32, shortest: 1, longest: 600 }
    lyrics: { length: 64, alignment: { layer: 7, head: 0 } }
  middle: &upsampler
    width: 192
    layers: 6
    heads: 2
    context: 512
    blocks: 16
    attentionMultiplier: 0.5
    mlpMultiplier: 2
    untied: true
    labels: { artists: 256, genres: 64 }
    conditioner: { width: 128, depth: 3 }
  bottom: *upsampler
data: { frames: 64 }
loss: { peakCount: 256, spectra: [{ size: 512, hop: 128, window: 512 }, { size: 128, hop: 32, window: 128 }] }
training:
  &muon {
    optimizer: muon,
    rate: 2e-3,
    betas: [0.9, 0.95],
    schedule: cooldown,
    warmup: 0.01,
    clip: 1,
    batch: 8,
    steps: 15000,
  }
priorTraining: *muon
upsamplerTraining: *muon
