"""A schedule as a table with a row for each operation."""

from typing import NamedTuple

from flowshop_cli.model.numbers import BoolArray, Integers


class Operations(NamedTuple):
    """The columns of a table that has a row for each job at each stage.

    The rows follow the sequence, and a job's rows follow its stages. Everything is counted from 0,
    and times are in the instance's steps of `1 / scale`.

    Attributes:
        job: The job's row in the instance.
        stage: The column of the instance's times.
        factory: Where the job is made. It is 0 in a shop with one factory.
        machine: The machine within that factory. With one at each stage, it equals the stage.
        start: When the operation starts, after any setup.
        end: When its processing ends.
        departure: When the job leaves the machine, which is after the end if it is blocked.
        skipped: Whether the job passes the stage by. All three times are then the moment it does.
    """

    job: Integers
    stage: Integers
    factory: Integers
    machine: Integers
    start: Integers
    end: Integers
    departure: Integers
    skipped: BoolArray
