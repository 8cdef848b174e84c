"""A function that is given as an object, as from a notebook. It has no file, so it gets one."""

import dis
import hashlib
import io
import pickle
import sys
import sysconfig
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from flowshop_cli.experiment.implementations.function import DEFAULT_FUNCTION, PythonFunction
from flowshop_cli.experiment.implementations.sources import ImportHints
from flowshop_cli.methods.parameters import labelled
from flowshop_cli.model.errors import InputError

_FILE = "_given.py"
_SOURCE = "import pickle, sys\nsys.path += {folders!r}\n{name} = pickle.loads({pickled!r})\n"
# Python adds these to a class, and they say nothing about what it does.
_OF_ANY_CLASS = {"__dict__", "__weakref__", "__firstlineno__", "__slotnames__", "_abc_impl"}


def pickled_function(function: Callable[..., Any], folder: Path) -> PythonFunction:
    """Returns the function as a file that unpickles it.

    What it takes from a module is imported by each worker, which tracks its edits as usual.
    """
    import cloudpickle

    title = _title_of(function)
    description = io.BytesIO()
    try:
        pickled = cloudpickle.dumps(function)
        _Describer(description).dump(function)
    except Exception as error:
        raise InputError(
            f"{title} cannot be sent to a worker: {error}. Make that inside the function, or give"
            ' the function as "file.py:name".'
        ) from None
    source = _SOURCE.format(folders=_users_folders(), name=DEFAULT_FUNCTION, pickled=pickled)
    return PythonFunction(
        name=f"function {title}",
        title=title,
        folder=str(folder.absolute()),
        root=str(folder.absolute()),
        file=_FILE,
        function=DEFAULT_FUNCTION,
        sources={_FILE: source.encode()},
        code=hashlib.sha256(description.getvalue()).hexdigest()[:24],
        hints=ImportHints(),
    )


def _title_of(function: Any) -> str:
    if isinstance(function, partial):
        keywords = function.keywords.items()
        plain = {name: value for name, value in keywords if isinstance(value, str | int | float)}
        return labelled(_title_of(function.func), plain)
    return str(getattr(function, "__name__", type(function).__name__)).strip("<>")


class _Describer(pickle.Pickler):
    """Writes a function's code and all that it uses, the same in any process and at any line.

    The digest of what it writes is in the keys of stored runs, so no byte of that may change.
    """

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file, protocol=5)
        # By id, a number for each function and class met. Holding it keeps its id from reuse.
        self._met: dict[int, tuple[int, object]] = {}

    def persistent_id(self, thing: Any) -> object:
        """Returns what to write in place of an object, or None to pickle it as usual."""
        if type(thing) is str:  # pickle tells equal texts apart if they are separate objects
            return thing
        if isinstance(thing, set | frozenset):
            return sorted(map(repr, thing))
        if isinstance(thing, ModuleType):
            return f"module {thing.__name__}"
        if isinstance(thing, CodeType):
            names = thing.co_names, thing.co_varnames, thing.co_argcount
            return [thing.co_code, thing.co_consts, *names]
        if isinstance(thing, staticmethod | classmethod | property):
            return [getattr(thing, "fget", None) or thing.__func__]  # type: ignore[union-attr]
        if isinstance(getattr(thing, "py_func", None), FunctionType):  # compiled by Numba
            return [thing.py_func]
        if isinstance(thing, FunctionType | type) and not _is_importable(thing):
            if id(thing) in self._met:
                return self._met[id(thing)][0]
            self._met[id(thing)] = len(self._met), thing
            return _parts_of_class(thing) if isinstance(thing, type) else _parts_of_function(thing)
        return None


def _parts_of_class(cls: type) -> list[object]:
    members = {
        name: member
        for name, member in vars(cls).items()
        if name not in _OF_ANY_CLASS and (callable(member) or not name.startswith("__"))
    }
    return [cls.__name__, cls.__bases__, members]


def _parts_of_function(function: FunctionType) -> list[object]:
    closure = [cell.cell_contents for cell in function.__closure__ or ()]
    names = sorted(_global_names(function.__code__) & function.__globals__.keys())
    used = [(name, function.__globals__[name]) for name in names]
    return [function.__code__, function.__defaults__, function.__kwdefaults__, closure, used]


def _global_names(code: CodeType) -> set[str]:
    """Returns the globals that the code reads. `co_names` would add attributes of the same name."""
    names = {step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL"}
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            names |= _global_names(constant)
    return names


def _is_importable(thing: FunctionType | type) -> bool:
    found: object = None if thing.__module__ == "__main__" else sys.modules.get(thing.__module__)
    for part in thing.__qualname__.split("."):
        found = getattr(found, part, None)
    return found is thing or thing.__module__ == "builtins"


def _users_folders() -> list[str]:
    """Returns the folders of `sys.path` that a worker may lack, such as the script's own."""
    pythons_own = Path(sysconfig.get_path("stdlib")).parent
    folders = [Path(folder).absolute() for folder in sys.path]
    return [str(folder) for folder in folders if not folder.is_relative_to(pythons_own)]
