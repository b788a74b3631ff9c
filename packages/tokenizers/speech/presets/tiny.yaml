# Speech to codes and back to features. Minutes on a CPU.
width: 96
innerWidth: 64
blocks: 1
latentWidth: 24
quantizer: { method: residual, codebooks: 5, bits: 4, beam: 1 }
speakerWidth: 16
wavenet: { layers: 8, cycle: 8, kernel: 2, width: 32, gateWidth: 32, skipWidth: 48, conditionWidth: 64, dropout: 0 }
loss: { slopes: 0.2, wavenetCodes: 2 }
training: { optimizer: muon, rate: 4e-3, schedule: cooldown, warmup: 0.02, clip: 2, batch: 16, steps: 400 }
