# Minutes on a CPU, with RIVER's layers. Its group norms and attention span the frame, so it trains on whole frames.
architecture: river
width: 8
stride: 8
latentWidth: 4
quantizer: { bits: 8, learning: gradient }
data: { size: 64 }
training:
  { optimizer: muon, rate: 4e-3, betas: [0.9, 0.95], schedule: cooldown, warmup: 0.03, batch: 8, steps: 2000, clip: 1 }
