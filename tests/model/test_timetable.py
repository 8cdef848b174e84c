from itertools import pairwise

import numpy as np
from hypothesis import given

import flowshop_cli as fs
from flowshop_cli.model.critical_path import CriticalPath
from flowshop_cli.model.operations import Operations
from flowshop_cli.model.timetable import Timetable
from flowshop_cli.report.schedule.tables import operations_table
from tests.support import EXTRAS, shops


@given(shops())
def test_the_timetable_is_feasible_and_as_early_as_can_be(shop):
    instance = fs.Instance(**shop)
    order = list(reversed(range(instance.jobs)))
    table = operations_table(Timetable.of(fs.evaluate(instance, order)))
    titles = [column.title for column in table.columns]
    job_free, machine_free = (dict(enumerate(shop.get(key, []))) for key in ("release", "ready"))
    previous = {}
    for cells in table.rows:
        row = {title: cell.number for title, cell in zip(titles, cells, strict=True)}
        job, machine = row["job"] - 1, row["machine"] - 1
        before = shop.get("setups") if machine in previous else shop.get("first_setups")
        setups = before and (
            before[machine][previous[machine]] if machine in previous else before[machine]
        )
        setup = setups[job] if setups else 0
        ready = machine_free.get(machine, 0) + setup
        assert row.get("setup_end") == (ready if setup else None)
        assert row["start"] == max(ready, job_free.get(job, 0))
        assert row["end"] == row["start"] + shop["times"][job][machine]
        job_free[job], machine_free[machine], previous[machine] = row["end"], row["end"], job


@given(shops(extras=EXTRAS[:4]))
def test_the_critical_path_adds_up_to_the_makespan(shop):
    instance = fs.Instance(**shop)
    schedule = fs.evaluate(instance, range(instance.jobs))
    path = [divmod(row, instance.machines) for row in CriticalPath(Timetable.of(schedule)).rows]
    length = shop["release"][path[0][0]] if "release" in shop else 0
    length += sum(shop["times"][job][machine] for job, machine in path)
    for (job, machine), following in pairwise(path):
        assert following in [(job + 1, machine), (job, machine + 1)]
        if following[0] > job and "setups" in shop:
            length += shop["setups"][machine][job][job + 1]
    assert (path[0][1], length) == (0, schedule.makespan)


def test_a_schedule_has_a_row_for_each_operation():
    table = fs.evaluate(fs.Instance([[1, 1], [2, 5]], shop="blocking"), [1, 0]).operations
    assert np.column_stack(table[:7]).tolist() == [
        # job, stage, factory, machine, start, end, departure
        [1, 0, 0, 0, 0, 2, 2],
        [1, 1, 0, 1, 2, 7, 7],
        [0, 0, 0, 0, 2, 3, 7],
        [0, 1, 0, 1, 7, 8, 8],
    ]


def test_a_timetable_follows_the_factories_and_the_times_of_its_table():
    setups = np.arange(9).reshape(1, 3, 3)
    instance = fs.Instance([[4], [3], [1]], setups=setups)
    # Job 2 runs before job 0 in the first factory, and job 1 has the second to itself.
    job, factory, start, end = np.array([[0, 0, 7, 11], [1, 1, 0, 3], [2, 0, 0, 1]]).T
    zeros = np.zeros(3, int)
    timetable = Timetable(
        instance, Operations(job, zeros, factory, zeros, start, end, end, zeros.astype(bool))
    )
    assert timetable.setups.tolist() == [setups[0, 2, 0], 0, 0]
    assert timetable.utilisation == [1, 3 / 11]
    assert job[CriticalPath(timetable).rows].tolist() == [2, 0]
