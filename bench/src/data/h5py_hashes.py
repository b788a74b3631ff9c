"""Prints the SHA-1 of each frame of a packed file or a folder of shards, as h5py reads it."""

import hashlib
import sys
from pathlib import Path

import h5py

SPLITS = ["train", "val", "test"]


def packed(path):
    with h5py.File(path) as file:
        for split in SPLITS:
            yield from file.get(f"{split}_data", [])


def sharded(folder):
    for shard in (shard for split in SPLITS for shard in sorted((folder / split).glob("*.hdf5"))):
        with h5py.File(shard) as file:
            for clip in range(len(file["len"])):
                for index in range(file[f"len/{clip}"][()]):
                    frame = file.get("videos", file)[f"{clip}/{index}"][()]
                    if "flows" in file:
                        assert file[f"flows/{clip}/{index}"][()].shape == (2, *frame.shape[:2])
                    yield frame


path = Path(sys.argv[1])
for frame in sharded(path) if path.is_dir() else packed(path):
    print(hashlib.sha1(frame.tobytes()).hexdigest())
