# How much the scores depend on the random start.
configuration_path: vctk
experiments_path: runs/speech-seeds
seed: [0, 1, 2]
experiments:
  baseline: {}
