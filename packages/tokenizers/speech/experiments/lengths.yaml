# Training windows of 7680 and 30720 samples.
configuration_path: vctk
experiments_path: runs/speech-lengths
seed: 0
experiments:
  window-24: { window: 24 }
  window-96: { window: 96 }
