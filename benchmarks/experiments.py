"""What `bench` and `report` cost beside the runs themselves."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import FLOWSHOP, Measurement, run_command, side_by_side

# Ten rules that take microseconds on five jobs.
TRIVIAL = "palmer, gupta, cds, ra, hundal, harmonic, mod, gupta-chauhan, slope, topsis"
SMALL = 10_000
LARGE = 100_000
CPU_BOUND = "instances: ta051-ta060\nmethods: ig\niterations: 30000\nreplicates: 10"
STEPS = {
    "Planning": "bench {config} --out {out} --dry-run",
    "Running": "bench {config} --out {out} --workers 1",
    "Resuming": "bench {config} --out {out}",
    "Reporting, on the terminal": "report {out}",
    "Reporting, as HTML": "report {out} --format html",
    "Reporting, as xlsx": "report {out} --format xlsx",
}


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        yield _two_workers(Path(folder))
        small, large = (_costs(Path(folder), runs) for runs in (SMALL, LARGE))
    each = 1000 * large["Running"][0] / LARGE
    yield Measurement(
        f"All of a trivial run, of {LARGE:,}", f"{each:.2f} ms", "under 2 ms", each < 2
    )
    for step, (seconds, megabytes) in large.items():
        before = small[step][0]
        growth = seconds / before
        yield Measurement(
            f"{step}: {LARGE:,} runs against {SMALL:,}",
            f"{growth:.1f} times ({seconds:.1f} against {before:.1f} s), {megabytes:.0f} MB",
            "about 10 times at most, within 1 GB",
            growth < 12 and megabytes < 1000,
        )


def _two_workers(folder: Path) -> Measurement:
    config = folder / "busy.yaml"
    config.write_text(CPU_BOUND)
    bench = FLOWSHOP, "bench", str(config), "--out", str(folder / "busy"), "--fresh", "--workers"
    run_command(FLOWSHOP, "solve", "ta051", "--method", "ig", "--iterations", "1")  # compiles
    alone, paired = (partial(run_command, *bench, workers) for workers in "12")
    on_one, on_two, ratio = side_by_side(alone, paired, rounds=3)
    measured = f"{ratio:.2f} times ({on_two:.1f} against {on_one:.1f} s)"
    return Measurement("Two workers against one", measured, "1.8 times", ratio >= 1.8)


def _costs(folder: Path, runs: int) -> dict[str, tuple[float, float]]:
    """Returns the seconds and the peak megabytes of each step."""
    config = folder / f"{runs}.yaml"
    out = folder / str(runs)
    instances = f"{{jobs: 5, machines: 3, count: {runs // 10}}}"
    config.write_text(f"instances: {instances}\nmethods: [{TRIVIAL}]")
    return {
        step: run_command(FLOWSHOP, *(word.format(config=config, out=out) for word in line.split()))
        for step, line in STEPS.items()
    }
