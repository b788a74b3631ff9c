# The paper's BAIR model.
size: { width: 256, height: 256 }
actions: 7
network: { kind: paper }
evaluation: { frames: 30 }
data: { fit: stretch, filter: bilinear }
training: { rate: 4e-4, decay: 1e-6, decayAll: true, batch: 8, steps: 300000, validateEvery: 8000 }
