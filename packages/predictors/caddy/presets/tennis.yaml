# The paper's Tennis model.
size: { width: 256, height: 96 }
actions: 7
network: { kind: paper, stack: 4, actionDim: 5 }
evaluation: { frames: 16 }
data: { fit: stretch, filter: bilinear, skip: 4 }
loss: { jointRate: 1, weights: { mutualInformation: 0.03, stateKl: 1e-5 } }
schedule: { pretraining: 3000 }
training: { rate: 4e-4, decay: 1e-6, decayAll: true, batch: 6, steps: 300000, validateEvery: 8000 }
