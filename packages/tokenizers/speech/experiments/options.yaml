# Jitter, moving averages, Kaiming's first weights and speakers, alone and together.
configuration_path: vctk
experiments_path: runs/speech-options
seed: 0
experiments:
  baseline: {}
  jitter: { jitter: 0.12 }
  ema: { quantizer: { learning: ema } }
  kaiming: { init: kaiming }
  speakers: { speakerWidth: 40 }
  jitter-ema: { jitter: 0.12, quantizer: { learning: ema } }
  jitter-kaiming: { jitter: 0.12, init: kaiming }
  jitter-speakers: { jitter: 0.12, speakerWidth: 40 }
  all: { jitter: 0.12, quantizer: { learning: ema }, init: kaiming, speakerWidth: 40 }
