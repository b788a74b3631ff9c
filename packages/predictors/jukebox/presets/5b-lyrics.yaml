# The sizes of OpenAI's 5b-lyrics, whose lyrics have an encoder of their own.
sampleRate: 44100
vqvae:
  levels: [{ stride: 2, downs: 3, multiplier: 2 }, { stride: 2, downs: 2 }, { stride: 2, downs: 2 }]
  width: 32
  depth: 4
  latentWidth: 64
  quantizer: { bits: 11, decay: 0.99, commitment: 0.02, restart: videogpt }
priors:
  top:
    width: 4800
    layers: 79
    heads: 8
    context: 8192
    blocks: 128
    pattern: factored-cross
    initScale: 0.1
    hopFraction: 0.125
    untied: true
    labels: { artists: 4111, genres: 120, slots: 5, spelling: v2 }
    timing: { bins: 128, shortest: 23.8, longest: 600 }
    lyrics:
      length: 512
      vocabulary: 80
      encoder: { width: 1280, layers: 18, heads: 4, blocks: 32, initScale: 0.7 }
      alignment: { layer: 68, head: 2 }
  middle: &upsampler
    width: 1920
    layers: 72
    heads: 1
    context: 8192
    blocks: 128
    initScale: 0.4
    labels: { artists: 4111, genres: 120, slots: 5, spelling: v2 }
    conditioner: { width: 1024, depth: 16, growth: 3, cycle: 8, resScale: true }
  bottom:
    <<: *upsampler
    conditioner: { width: 1024, depth: 16, growth: 3, cycle: 8 }
    sampling: { temperature: 0.99 }
data: { frames: 2048 }
