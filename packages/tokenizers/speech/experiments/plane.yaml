# Ten codes in two dimensions, which the maps show as they are.
configuration_path: vctk
experiments_path: runs/speech-plane
seed: 0
experiments:
  plane: { latentWidth: 2, quantizer: { size: 10 }, record: { codebook: true } }
