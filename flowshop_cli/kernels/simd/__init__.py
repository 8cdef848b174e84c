"""Vector instructions for Numba.

Kernels use `lanes.py` for vectors, `machine_vectors.py` for a vector per machine, and `shuffles.py`
and `bits.py` for work across lanes. Each ends with a list of what it offers. The functions before
that are Numba intrinsics: each takes its arguments' types, and returns a signature and a function
that emits LLVM code.
"""
