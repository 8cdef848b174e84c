def solve(instance, run):
    if instance.jobs == 5 and run.seed % 2:
        raise ValueError("a failed run for the store")
    return run.rng.permutation(instance.jobs)
