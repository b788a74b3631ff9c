# RIVER's VQ-VAE for CLEVRER (Davtyan et al., 2023). No trainer was published for it, so the training is ours.
architecture: river
width: 32
stride: 8
latentWidth: 4
quantizer: { bits: 13, learning: gradient, commitment: 1, codebookWeight: 0.25 }
variance: 1
data: { size: 128 }
training: { rate: 3e-4, schedule: cooldown, warmup: 0.01, batch: 32, steps: 100000, clip: 1 }
