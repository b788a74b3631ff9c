"""Prints the CUDA kernels of the installed onnxruntime-gpu, from the registry that its OperatorKernels.md is made of.

    python bench/src/devices/cuda_kernels.py > bench/src/devices/cuda-kernels.json

The CUDA and TensorRT providers must load. Only the opsets and types that Reverie writes are kept.
"""

import json
from collections import defaultdict

import onnxruntime
from onnxruntime.capi import onnxruntime_pybind11_state as state

OPSETS = {"": 18, "com.microsoft": 1}
TYPES = {"float": "float32", "float16": "float16", "int32": "int32", "int64": "int64", "bool": "bool"}


def known(types):
    return {TYPES[name[7:-1]] for name in types if name.startswith("tensor(") and name[7:-1] in TYPES}


kernels = defaultdict(set)
for kernel in state.get_all_opkernel_def():
    first, last = kernel.version_range
    if kernel.provider != "CUDAExecutionProvider" or not first <= OPSETS.get(kernel.domain, 0) <= last:
        continue
    name = f"{kernel.domain}.{kernel.op_name}".lstrip(".")
    limits = kernel.type_constraints
    if name == "Cast":
        kernels[name] |= {f"{a}>{b}" for a in known(limits["T1"]) for b in known(limits["T2"])}
    else:
        kernels[name] |= known(limits.get("T") or limits.get("V") or [])

table = {name: " ".join(sorted(types)) for name, types in sorted(kernels.items()) if types}
print(json.dumps({"version": onnxruntime.__version__, "opsets": OPSETS, "kernels": table}, indent=2))
