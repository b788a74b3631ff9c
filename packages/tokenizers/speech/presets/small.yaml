# Voice conversion with a WaveNet, on hours of speech. A night on a CPU.
width: 256
innerWidth: 256
blocks: 2
latentWidth: 32
quantizer: { size: 256 }
jitter: 0.12
speakerWidth: 64
decoder: wavenet
wavenet: { layers: 18, cycle: 9, kernel: 2, width: 64, gateWidth: 64, skipWidth: 128, conditionWidth: 128, dropout: 0 }
loss: { wavenetCodes: 6 }
training: { optimizer: muon, rate: 2e-3, schedule: cooldown, warmup: 0.01, clip: 2, batch: 8, steps: 30000 }
