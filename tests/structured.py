"""Shops like real ones, after the families of Watson, Barbulescu, Whitley and Howe (2002)."""

import numpy as np

KINDS = ("by job", "by machine", "mixed", "alike")


def structured_times(kind, jobs, machines, seed):
    """Times correlated by job, by machine or by both, or copies of a few products."""
    rng = np.random.default_rng(seed)
    if kind == "alike":
        products = rng.integers(1, 100, (max(jobs // 8, 2), machines))
        return products[rng.integers(len(products), size=jobs)]
    by_job, by_machine = rng.integers(20, 80, (jobs, 1)), rng.integers(45, 55, machines)
    means = {"by job": by_job, "by machine": by_machine, "mixed": by_job * by_machine // 50}[kind]
    return means + rng.integers(-15, 16, (jobs, machines))
