# TechnoGen's own sizes: one codebook, 6.2 kbit/s, slices of eight seconds and no prior.
sampleRate: 44000
strides: [2, 2, 2, 2, 2, 2]
width: 128
innerWidth: 3
latentWidth: 64
quantizer: { codebooks: 1, bits: 9, decay: 0.8, commitment: 0.8 }
data: { frames: 5500 }
loss: { relative: false, spectral: 1 }
training: { rate: 1e-4, drops: [0.2, 0.5, 0.8], clip: 2, batch: 16, steps: 20000 }
priorShare: 0
