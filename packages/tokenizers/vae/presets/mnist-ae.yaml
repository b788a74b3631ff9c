# The autoencoder of Foster (2019), chapter 3: 200 passes over 1000 digits.
variational: false
image: { width: 28, height: 28 }
grey: true
latentWidth: 2
blocks: [{ width: 32, stride: 1 }, { width: 64, stride: 2 }, { width: 64, stride: 2 }, { width: 64, stride: 1 }]
training: { rate: 5e-4, epsilon: 1e-7, batch: 32, steps: 6250 }
