"""Carrying out runs, each in a process that may crash or hang without harm to the others.

`local` and `cluster` hand tasks to a `supervisor`, which starts a `keeper`, which starts the
`worker`.
"""

import sys
from pathlib import Path


def python_running(module: str) -> list[str]:
    """Returns a command for `main` in a module of `experiment`, which no user's file can shadow."""
    root = str(Path(__file__).parents[3])
    name = f"flowshop_cli.experiment.{module}"
    code = f"import sys; sys.path.append({root!r}); from {name} import main; main()"
    return [sys.executable, "-P", "-c", code]
