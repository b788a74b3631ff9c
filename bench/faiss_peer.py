"""Trains faiss's quantizers and prints their scores as JSON. src/quantizers.ts runs it.

Usage: faiss_peer.py TRAIN.npy TEST.npy CODEBOOKS BITS THREADS ROUNDS
"""

import json
import os
import statistics
import sys
import time

codebooks, bits, threads, rounds = map(int, sys.argv[3:])
# The libraries read these as they load.
os.environ.update(OMP_NUM_THREADS=str(threads), OPENBLAS_NUM_THREADS=str(threads))

import faiss
import numpy as np

train, test = map(np.load, sys.argv[1:3])
shape = (train.shape[1], codebooks, bits)


def seconds(task, vectors):
    start = time.perf_counter()
    task(vectors)
    return time.perf_counter() - start


def residual(beam):
    quantizer = faiss.ResidualQuantizer(*shape)
    quantizer.max_beam_size = beam
    return quantizer


def score(name, quantizer):
    return {
        "method": f"faiss {faiss.__version__} {name}",
        "trainSeconds": seconds(quantizer.train, train),
        "mse": float(np.mean((test - quantizer.decode(quantizer.compute_codes(test))) ** 2)),
        "encodeMs": 1000 * statistics.median(seconds(quantizer.compute_codes, test) for _ in range(rounds)),
    }


quantizers = {
    "LSQ": faiss.LocalSearchQuantizer(*shape),
    "RQ, beam 5": residual(5),
    "RQ, beam 16": residual(16),
    "PQ": faiss.ProductQuantizer(*shape),
}
print(json.dumps([score(name, quantizer) for name, quantizer in quantizers.items()]))
