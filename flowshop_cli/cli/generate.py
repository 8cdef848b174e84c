"""`flowshop generate`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from flowshop_cli.catalog import generator
from flowshop_cli.catalog.extras import Extras, with_extras
from flowshop_cli.catalog.load import Loader
from flowshop_cli.cli import options
from flowshop_cli.cli.output import tell
from flowshop_cli.formats.files import check_writable, write_atomically
from flowshop_cli.formats.options import Settings
from flowshop_cli.formats.write import to_text
from flowshop_cli.model.errors import InputError


@options.reads_files
def generate(
    reading: Settings,
    seed: Annotated[int, Option(metavar="S", help="From 1 to 2147483646.")],
    base: Annotated[
        str | None, Argument(metavar="[INSTANCE]", help="Keep its times, in place of a size.")
    ] = None,
    jobs: Annotated[int | None, Option(metavar="N", help="The number of jobs.")] = None,
    machines: Annotated[int | None, Option(metavar="M", help="The number of machines.")] = None,
    correlated: Annotated[
        str | None,
        Option(
            metavar="job|machine|mixed", help="Times that are alike within each job or machine."
        ),
    ] = None,
    alpha: Annotated[
        float | None, Option(metavar="A", help="How far those differ, from 0 to 1. 0.5 by default.")
    ] = None,
    missing: Annotated[
        int | None, Option(metavar="PERCENT", help="Set that many times to 0, for --shop bypass.")
    ] = None,
    setups: Annotated[
        int | None, Option(metavar="PERCENT", help="Add setups from 1 to PERCENT - 1.")
    ] = None,
    due_dates: Annotated[bool, Option("--due-dates", help="Add due dates and weights.")] = False,
    tardiness_factor: Annotated[
        float | None,
        Option(metavar="T", help="Add due dates around 1 - T of the makespan's bound."),
    ] = None,
    due_range: Annotated[
        float | None, Option(metavar="R", help="Spread those over R times that bound.")
    ] = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="Standard output by default.")] = None,
) -> None:
    """Write a random instance.

    The times come from Taillard's generator, or from an instance that you name.

    Example: flowshop generate --jobs 20 --machines 5 --seed 7 --setups 50 --due-dates
    """
    source = None
    if base is None and jobs is not None and machines is not None:
        instance = generator.generate(jobs, machines, seed, correlated, alpha)
    elif base is not None and (correlated is not None or alpha is not None):
        raise InputError("--correlated and --alpha draw new times: give --jobs and --machines")
    elif base is not None and jobs is None and machines is None:
        instance, source, _ = Loader().load_one(base, reading)
    else:
        raise InputError("give either --jobs and --machines, or an instance whose times to keep")
    extras = Extras(setups, due_dates, tardiness_factor, due_range, missing)
    text = to_text(with_extras(instance, seed, extras))
    if out is None:
        sys.stdout.write(text)
    else:
        check_writable(out, inputs=[source])
        write_atomically(out, text)
        tell(f"Wrote {out}")
