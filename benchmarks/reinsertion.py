"""Timing a kernel for every job's best reinsertion against a loop in C."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

import flowshop_cli as fs
from benchmarks.measure import repeated, repeats_for, side_by_side


def against_c(
    instance: fs.Instance,
    kernel: Callable[[int], NDArray[Any]],
    c_function: Callable[..., object],
    c_inputs: list[NDArray[Any]],
) -> tuple[float, str]:
    """Returns how many times as fast the kernel is, and that with both times in words.

    `kernel` takes a number of repeats and returns the best makespans by position. `c_function`
    takes the size, `c_inputs`, an array to work in and one for its best makespans.
    """
    theirs = np.zeros(instance.jobs, np.int32)
    arrays = [array.astype(np.int32) for array in (*c_inputs, instance.times)]
    pointers = [np.ctypeslib.as_ctypes(array) for array in (*arrays, theirs)]
    repeats = repeats_for(instance.jobs, instance.machines)
    call_c = partial(c_function, instance.jobs, instance.machines, *pointers)
    call_c()
    if not np.array_equal(kernel(1), theirs):
        raise RuntimeError(f"the kernel and the C loop disagree on {instance.name}")
    in_c, in_kernel, ratio = side_by_side(repeated(call_c, repeats), partial(kernel, repeats))
    per_job = 1e6 / repeats / instance.jobs
    times = f"{in_kernel * per_job:.2f} against {in_c * per_job:.1f} us a job"
    return ratio, f"{ratio:.1f} times ({times})"
