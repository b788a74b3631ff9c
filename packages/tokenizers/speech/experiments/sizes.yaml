# How the scores depend on the size of the codebook.
configuration_path: vctk
experiments_path: runs/speech-sizes
seed: 0
experiments:
  codes-10: { quantizer: { size: 10 } }
  codes-44: { quantizer: { size: 44 } }
  codes-100: { quantizer: { size: 100 } }
  codes-500: { quantizer: { size: 500 } }
  codes-1000: { quantizer: { size: 1000 } }
