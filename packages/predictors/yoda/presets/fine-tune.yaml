# The default with `--init` of a transformer, whose own settings it keeps. Alone, it is the paper's size.
training: { optimizer: adamw, rate: 1e-4, schedule: cooldown, warmup: 0.05, clip: 1, batch: 4, steps: 2000 }
