"""`flowshop generate`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from flowshop_cli.catalog import generator
from flowshop_cli.cli.output import tell
from flowshop_cli.formats.files import write_atomically
from flowshop_cli.formats.write import to_text


def generate(
    jobs: Annotated[int, Option(metavar="N", help="The number of jobs.")],
    machines: Annotated[int, Option(metavar="M", help="The number of machines.")],
    seed: Annotated[int, Option(metavar="S", help="From 1 to 2147483646.")],
    out: Annotated[Path | None, Option(metavar="FILE", help="Standard output by default.")] = None,
) -> None:
    """Write a random instance with Taillard's generator, in OR-Library's layout.

    Example: flowshop generate --jobs 20 --machines 5 --seed 873654221 --out mine.txt
    """
    text = to_text(generator.generate(jobs, machines, seed))
    if out is None:
        sys.stdout.write(text)
    else:
        write_atomically(out, text)
        tell(f"Wrote {out}")
