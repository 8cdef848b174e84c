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
    """Returns the interface without the Python names that the manual never shows as code."""
    pages = [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]
    manual = "\n".join(
        page.read_text(encoding="utf-8") for page in pages if page.name != "architecture.md"
    )
    code = re.findall(r"```.*?```|`[^`]+`", manual, re.DOTALL)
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
        for name in (one for one in dir(sample) if one[0] != "_" and one not in inherited):
            yield f"{owner}.{name}"
            if inspect.isfunction(getattr(type(sample), name, None)):
                yield from _arguments(f"{owner}.{name}", getattr(sample, name))
        fields = dataclasses.fields(sample) if dataclasses.is_dataclass(sample) else []
        yield from (f"{owner} field {at}: {field.name}" for at, field in enumerate(fields))
    yield f"fs.BestKnown unpacks to {fs.BestKnown._fields}"
    yield from (f"fs.load({name}=)" for name in Settings.__annotations__)


def _arguments(owner, function):
    for at, one in enumerate(inspect.signature(function).parameters.values()):
        place = f"{at}: " if one.kind is one.POSITIONAL_OR_KEYWORD else ""
        yield f"{owner}({place}{one.name})"
        if one.default is not one.empty:
            yield f"{owner}({one.name}={one.default!r})"


def _commands(path, command):
    yield path
    for one in command.params:
        many = "..." * (one.multiple or one.nargs == -1)
        for word in one.opts:
            yield f"{path} {word if word[0] == '-' else 'ARGUMENT'}{many}"
            if word[0] == "-" and not one.required:
                yield f"{path} {word}, by default {one.default}"
    for name, below in getattr(command, "commands", {}).items():
        yield from _commands(f"{path} {name}", below)


def _config():
    for place, section in (
        ("", TuningConfig),
        ("methods.", MethodEntry),
        ("instances.", InstanceEntry),
    ):
        for key, field in section.model_fields.items():
            yield f"config {place}{key}" + f", by default {field.default}" * (
                not field.is_required()
            )


def _methods():
    for name, method in all_methods().items():
        yield f"method {name}"
        for key, parameter in method.parameters.items():
            yield f"method {name} {key}, by default {parameter.default}"
            yield from (f"method {name} {key}={word}" for word in parameter.words)
