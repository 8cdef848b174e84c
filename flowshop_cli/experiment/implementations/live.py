"""A function that is given as an object, as from a notebook. It has no file, so it gets one."""

import hashlib
import io
import os
import pickle
import sys
import sysconfig
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from flowshop_cli.experiment.implementations.function import Function
from flowshop_cli.experiment.implementations.sources import Leads
from flowshop_cli.methods.parameters import labelled
from flowshop_cli.model.errors import InputError

_SOURCE = "import pickle, sys\nsys.path += {!r}\nsolve = pickle.loads({!r})\n"
_OF_ANY_CLASS = {"__dict__", "__weakref__", "__firstlineno__", "__slotnames__", "_abc_impl"}


def function_of(given: Callable[..., Any], folder: Path) -> Function:
    """What comes from a module is imported by each worker, which tracks its edits as usual."""
    import cloudpickle

    name = title_of(given)
    try:
        source = _SOURCE.format(_users_folders(), cloudpickle.dumps(given))
        _Describer(description := io.BytesIO()).dump(given)
    except Exception as error:
        raise InputError(
            f"{name} cannot be sent to a worker: {error}. Make that inside the function, or give"
            ' the function as "file.py:name".'
        ) from None
    code, place = hashlib.sha256(description.getvalue()).hexdigest()[:24], str(folder.absolute())
    sources = {"_given.py": source.encode()}
    return Function(f"function {name}", place, place, "_given.py", "solve", sources, code, Leads())


def title_of(given: Any) -> str:
    if isinstance(given, partial):
        plain = {
            key: one for key, one in given.keywords.items() if isinstance(one, str | int | float)
        }
        return labelled(title_of(given.func), plain)
    return str(getattr(given, "__name__", type(given).__name__)).strip("<>")


class _Describer(pickle.Pickler):
    """Writes a function's code and all that it uses, the same in any process and at any line."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file, protocol=5)
        self._met: dict[int, tuple[int, object]] = {}

    def persistent_id(self, thing: Any) -> object:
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
            return _parts_of(thing)
        return None


def _parts_of(thing: FunctionType | type) -> list[object]:
    if isinstance(thing, type):
        own = {
            name: one
            for name, one in vars(thing).items()
            if name not in _OF_ANY_CLASS and (callable(one) or not name.startswith("__"))
        }
        return [thing.__name__, thing.__bases__, own]
    cells = [cell.cell_contents for cell in thing.__closure__ or ()]
    names = sorted(_names_in(thing.__code__) & thing.__globals__.keys())
    used = [(name, thing.__globals__[name]) for name in names]
    return [thing.__code__, thing.__defaults__, thing.__kwdefaults__, cells, used]


def _names_in(code: CodeType) -> set[str]:
    """Those of globals, and not of attributes that happen to be called the same."""
    import dis

    names = {one.argval for one in dis.get_instructions(code) if one.opname == "LOAD_GLOBAL"}
    return names.union(*(_names_in(one) for one in code.co_consts if isinstance(one, CodeType)))


def _is_importable(thing: FunctionType | type) -> bool:
    found: object = None if thing.__module__ == "__main__" else sys.modules.get(thing.__module__)
    for part in thing.__qualname__.split("."):
        found = getattr(found, part, None)
    return found is thing or thing.__module__ == "builtins"


def _users_folders() -> list[str]:
    """Such as the script's own, which a worker's Python does not search."""
    own = Path(sysconfig.get_path("stdlib")).parent
    folders = (Path(os.fspath(one)).absolute() for one in sys.path)
    return [str(one) for one in folders if not one.is_relative_to(own)]
