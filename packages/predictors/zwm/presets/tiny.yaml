# Minutes on a CPU. `transport` builds in matching and moving pixels, which the papers' networks must discover.
resolution: 64
patchSize: 4
layers: 3
heads: 2
width: 64
rotary: true
transport: { reach: 12, motions: 2 }
gap: [1, 4]
# Footage of a fixed camera has little motion to learn from. Shakes, moving ovals and still bars make up for that.
data: { flip: true, reverse: true, shake: 6, clutter: 0.8, bars: 0.25 }
training:
  {
    optimizer: muon,
    rate: 4e-3,
    betas: [0.9, 0.95],
    decay: 0.01,
    schedule: cooldown,
    warmup: 0.03,
    clip: 1,
    batch: 8,
    steps: 3500,
  }
