# The sizes of OpenAI's 1b-lyrics, whose lyrics share the top prior's stack.
sampleRate: 44100
vqvae:
  levels: [{ stride: 2, downs: 3, multiplier: 2 }, { stride: 2, downs: 2 }, { stride: 2, downs: 2 }]
  width: 32
  depth: 4
  latentWidth: 64
  quantizer: { bits: 11, decay: 0.99, commitment: 0.02, restart: videogpt }
priors:
  top:
    width: 2048
    layers: 72
    heads: 2
    context: 6144
    blocks: 64
    pattern: factored-prime
    initScale: 0.2
    hopFraction: 0.125
    labels: { artists: 7898, genres: 604 }
    timing: { bins: 64, shortest: 17.84, longest: 600 }
    lyrics: { length: 384, vocabulary: 79, alignment: { layer: 63, head: 0 } }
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
