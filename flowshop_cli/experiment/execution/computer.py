"""The computer and the versions that a run has."""

import platform
from importlib.metadata import version

from flowshop_cli.experiment.outcome import Provenance
from flowshop_cli.system import system
from flowshop_cli.version import __version__


def this_computer() -> Provenance:
    facts = {
        "host": platform.node(),
        "cpu": system.processor(),
        "system": f"{platform.system()} {platform.machine()}",
        "flowshop": __version__,
        "python": platform.python_version(),
        "numpy": version("numpy"),
        "numba": version("numba"),
    }
    return Provenance().with_facts(facts)
