#!/bin/bash
# sbatch examples/train.slurm, from a clone that is set up on a disk that all nodes share.
#SBATCH --job-name=river
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=4
#SBATCH --cpus-per-task=8
#SBATCH --time=24:00:00
#SBATCH --requeue
# Five minutes before the limit, have the run save itself. Submit it again to go on.
#SBATCH --signal=USR2@300

export REVERIE_CACHE="$PWD/runs/cache"
srun --mpi=pmix node apps/reverie/bin/reverie.js river train --threads "$SLURM_CPUS_PER_TASK" \
  --config bair --data datasets/bair --tokenizer runs/vqgan --out runs/bair --resume
