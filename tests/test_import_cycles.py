"""No module imports itself by way of others, so each can be read and tested before its users."""

import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import grimp
import pytest

import flowshop_cli

_IMPORT_BY_NAME = re.compile(r"""import_module\(\s*["'](flowshop_cli[\w.]*)["']""")


def imports_by_module():
    """Includes imports in functions and through `import_module`, but not those only for types."""
    graph = grimp.build_graph("flowshop_cli", exclude_type_checking_imports=True, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    package = Path(flowshop_cli.__file__).parent
    for file in package.rglob("*.py"):
        parts = file.relative_to(package.parent).with_suffix("").parts
        module = ".".join(parts).removesuffix(".__init__")
        imports[module].update(_IMPORT_BY_NAME.findall(file.read_text("utf-8")))
    return imports


def test_the_package_has_no_cycle_of_imports():
    imports = imports_by_module()
    # Both kinds of lazy import must be in the graph, or the test would pass without looking.
    assert "flowshop_cli.api" in imports["flowshop_cli"]
    assert "flowshop_cli.experiment.plan" in imports["flowshop_cli.study"]
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))
