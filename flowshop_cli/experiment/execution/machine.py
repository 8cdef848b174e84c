"""Where a run took place."""

import json
import platform
import re
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from flowshop_cli import __version__


def describe_machine() -> str:
    return json.dumps(
        {
            "host": platform.node(),
            "cpu": _processor(),
            "system": f"{platform.system()} {platform.machine()}",
            "flowshop": __version__,
            "python": platform.python_version(),
            "numpy": version("numpy"),
            "numba": version("numba"),
        }
    )


def _processor() -> str:
    with suppress(OSError):
        if match := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return match[1]
    return platform.processor()
