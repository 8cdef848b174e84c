"""The names that a user's program can rely on, each as one line of text."""

import dataclasses
import inspect
import re
from pathlib import Path

from typer.main import get_command

import flowshop_cli as fs
from flowshop_cli.cli.app import app
from flowshop_cli.experiment.config import InstanceEntry, MethodEntry
from flowshop_cli.experiment.tuning.config import TuningConfig
from flowshop_cli.formats.options import Settings
from flowshop_cli.methods.registry import all_methods
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.problem import Problem

ROOT = Path(__file__).parents[2]


def interface():
    return {*_python(), *_commands("flowshop", get_command(app)), *_config(), *_methods()}


def documented_interface():
    """Returns the interface without the Python names that the manual never shows in Python code."""
    code = re.findall(r"`[^`\n]+`", (ROOT / "docs/python.md").read_text(encoding="utf-8"))
    for page in ROOT / "README.md", *ROOT.glob("docs/**/*.md"):
        text = page.read_text(encoding="utf-8")
        code += re.findall(r"```python.*?```|`(?:fs|run|instance)\.[^`]+`", text, re.DOTALL)
    documented = set(re.findall(r"\w+", " ".join(code)))
    return {line for line in interface() if documented.issuperset(_python_names(line))}


def _python_names(line):
    """Returns the names in a line: `fs.Run.solve(share=1.0)` has `solve` and `share`."""
    found = re.match(r"fs(?:\.\w+)*\.(\w+)(?:\((?:\d+: )?(\w+)| field \d+: (\w+))?", line)
    return [name for name in found.groups() if name] if found else []


def _python():
    shop = fs.load("ta001")
    result = fs.solve(shop, "palmer")
    samples = shop, result, result.schedule, fs.best_known(shop), fs.Run(Run(Problem(shop)))
    samples += fs.Moves(shop), fs.Study(None, None)
    for name in fs.__all__:
        thing = getattr(fs, name)
        yield f"fs.{name}"
        if inspect.isfunction(thing) or thing in (fs.Instance, fs.Moves):
            yield from _arguments(f"fs.{name}", thing)
        elif issubclass(thing, BaseException):
            yield from (f"fs.{name} is a {base.__name__}" for base in thing.__mro__[1:-1])
    for sample in (*samples, fs.Interrupted(result)):
        owner = next(f"fs.{name}" for name in fs.__all__ if getattr(fs, name) is type(sample))
        inherited = {*dir(tuple), *dir(BaseException)}
        for name in {name for name in dir(sample) if name[0] != "_"} - inherited:
            yield f"{owner}.{name}"
            if inspect.isfunction(getattr(type(sample), name, None)):
                yield from _arguments(f"{owner}.{name}", getattr(sample, name))
        fields = dataclasses.fields(sample) if dataclasses.is_dataclass(sample) else []
        yield from (f"{owner} field {at}: {field.name}" for at, field in enumerate(fields))
    yield f"fs.BestKnown unpacks to {fs.BestKnown._fields}"
    yield from (f"fs.load({name}=)" for name in Settings.__annotations__)


def _arguments(owner, function):
    for at, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = f"{at}: " if parameter.kind is parameter.POSITIONAL_OR_KEYWORD else ""
        yield f"{owner}({place}{parameter.name})"
        if parameter.default is not parameter.empty:
            yield f"{owner}({parameter.name}={parameter.default!r})"


def _commands(path, command):
    yield path
    for parameter in command.params:
        many = "..." if parameter.multiple or parameter.nargs == -1 else ""
        for word in parameter.opts:
            yield f"{path} {word if word[0] == '-' else 'ARGUMENT'}{many}"
            if word[0] == "-" and not parameter.required:
                yield f"{path} {word}, by default {parameter.default}"
    for name, below in getattr(command, "commands", {}).items():
        yield from _commands(f"{path} {name}", below)


def _config():
    for place, section in (
        ("", TuningConfig),
        ("methods.", MethodEntry),
        ("instances.", InstanceEntry),
    ):
        for key, field in section.model_fields.items():
            default = "" if field.is_required() else f", by default {field.default}"
            yield f"config {place}{key}{default}"


def _methods():
    for name, method in all_methods().items():
        yield f"method {name}"
        for key, parameter in method.parameters.items():
            yield f"method {name} {key}, by default {parameter.default}"
            yield from (f"method {name} {key}={word}" for word in parameter.words)
