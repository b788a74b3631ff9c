# Single voices at 4 kHz, such as synth:tunes. Minutes on a CPU.
sampleRate: 4000
vqvae:
  levels: [{ stride: 8, downs: 1 }, { stride: 2, downs: 1 }, { stride: 4, downs: 1 }]
  width: 32
  depth: 1
  latentWidth: 16
  gain: 3
  quantizer: { bits: 9, decay: 0.98, commitment: 0.1 }
priors:
  top:
    width: 96
    layers: 3
    heads: 3
    context: 64
    blocks: 8
    pattern: [dense, prime, dense]
    attentionMultiplier: 1
    mlpMultiplier: 2
    initScale: 3
    hopFraction: 0.25
    labels: { artists: 64, genres: 32, everywhere: true }
    # With finer bins it takes its beat from them, and then plays a longer song more slowly.
    timing: { bins: 3, shortest: 1, longest: 600 }
    lyrics: { length: 16, alignment: { layer: 1, head: 0 } }
  middle: &upsampler
    width: 64
    layers: 2
    heads: 2
    context: 64
    blocks: 8
    pattern: [row, previous-row]
    attentionMultiplier: 0.5
    mlpMultiplier: 2
    initScale: 3
    untied: true
    conditioner: { width: 64, depth: 2 }
  bottom: *upsampler
data: { frames: 16, clips: 2000, unlabelled: 0.15 }
loss: { peaks: 0, spectral: 0.5, spectra: [{ size: 128, hop: 64, window: 128 }] }
training:
  &muon {
    optimizer: muon,
    rate: 3e-3,
    betas: [0.9, 0.95],
    schedule: cooldown,
    warmup: 0.02,
    clip: 1,
    batch: 16,
    steps: 1500,
  }
priorTraining: { <<: *muon, rate: 6e-3, steps: 1500 }
upsamplerTraining: { <<: *muon, rate: 6e-3, steps: 600 }
shares: { tokenizer: 0.4, top: 0.35, middle: 0.125, bottom: 0.125 }
