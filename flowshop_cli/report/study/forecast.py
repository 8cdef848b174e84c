"""What a bench is about to do, in words."""

from flowshop_cli.experiment.design import Design
from flowshop_cli.experiment.workload import Workload
from flowshop_cli.wording import plural


def run_counts(design: Design, workload: Workload) -> str:
    methods = plural(len(design.algorithms), "method")
    instances = plural(len(design.instances), "instance")
    retried = f" ({workload.failed} failed before)" if workload.failed else ""
    return (
        f"{design.name}: {plural(design.run_count, 'run')} of {methods} on {instances},"
        f" {workload.stored} stored, {len(workload.missing)} to run{retried}"
    )


def time_needed(workload: Workload, workers: int) -> list[str]:
    forecast = workload.forecast(workers)
    lines = []
    if forecast.foreseen:
        lines.append(
            f"{plural(forecast.foreseen, 'run')}: up to {_duration(forecast.cpu_seconds)} of CPU"
            f" time, or {_duration(forecast.wall_seconds)} on {plural(workers, 'worker')}"
        )
    if unknown := len(workload.missing) - forecast.foreseen:
        lines.append(
            f"{plural(unknown, 'run')}: no time budget, and no stored run of the same size to go by"
        )
    return lines


def _duration(seconds: float) -> str:
    if seconds < 120:
        return f"{max(seconds, 0.001):.3g} s"
    return f"{seconds / 60:.1f} min" if seconds < 3600 else f"{seconds / 3600:.1f} h"
