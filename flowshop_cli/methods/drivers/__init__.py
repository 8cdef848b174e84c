"""The Python side of the kernels: slices of work, and the clock between them.

These modules load Numba. Methods import them on use, inside `off_the_clock()`.
"""
