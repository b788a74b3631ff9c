# How the scores depend on the size of a batch.
configuration_path: vctk
experiments_path: runs/speech-batches
seed: 0
experiments:
  batch-2: { training: { batch: 2 } }
  batch-16: { training: { batch: 16 } }
  batch-32: { training: { batch: 32 } }
  batch-64: { training: { batch: 64 } }
