# The VAE of faces of Foster (2019), chapter 3: 200 passes over about 200,000 photographs.
image: { width: 128, height: 128 }
latentWidth: 200
blocks: [{ width: 32, stride: 2 }, { width: 64, stride: 2 }, { width: 64, stride: 2 }, { width: 64, stride: 2 }]
batchNorm: true
dropout: 0.25
reconstructionWeight: 10000
training: { rate: 5e-4, epsilon: 1e-7, batch: 32, steps: 1250000 }
