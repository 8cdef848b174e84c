"""A YAML file as plain data that remembers its lines.

Every scalar stays text, for the config's own types to convert. YAML's guesses would turn the
label `no` into false, `1.10` into 1.1 and the seed `010` into 8.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from flowshop_cli.formats.files import read_text
from flowshop_cli.formats.notation import is_number
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance

Location = tuple[str | int, ...]  # the keys and list positions that lead to a value

_MAX_CHARACTERS = 2_000_000
_MAX_DEPTH = 20
_MAX_VALUES = 200_000


class Quoted(str):
    """Text that was written in quotes, and so is not meant as a number."""


def typed_value(value: Any) -> Any:
    """Converts what is written as a number, true or false, unless it is in quotes."""
    if isinstance(value, list):
        return list(map(typed_value, value))
    if isinstance(value, dict):
        return {key: typed_value(item) for key, item in value.items()}
    if value is None:
        return None
    if not isinstance(value, str):
        raise InputError("a parameter takes numbers, words and lists of them")
    if isinstance(value, Quoted):
        return str(value)
    if is_number(value):
        return int(value) if re.fullmatch(r"[+-]?[0-9]+", value) else float(value)
    return {"true": True, "false": False}.get(value.lower(), value)


class _AtKeyError(InputError):
    """An error that knows its keys below the location of the enclosing `Document.at`."""

    def __init__(self, message: str, keys: Location) -> None:
        super().__init__(message)
        self.keys = keys


@contextmanager
def at_key(*keys: str) -> Iterator[None]:
    """Narrows the location of an error in this block, inside `Document.at`."""
    try:
        yield
    except InputError as error:
        raise _AtKeyError(str(error), keys) from None


class Document:
    """A config's `data`, and the line of each part of it for error messages."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._lines: dict[Location, int] = {}
        text = read_text(path)
        if len(text) > _MAX_CHARACTERS:
            raise InputError(f"{path} is too large for a config")
        try:
            self._refuse_runaways(text)
            root = yaml.compose(text, yaml.SafeLoader)
        except yaml.YAMLError as error:
            raise self._syntax_error(error) from None
        self.data = None if root is None else self._plain(root, ())

    def error(self, location: Location, message: str) -> InputError:
        """Returns an error at the line of `location`, or of the nearest thing around it."""
        while location and location not in self._lines:
            location = location[:-1]
        if not location:
            return InputError(f"{self.path}: {message}")
        keys = ".".join(part for part in location if isinstance(part, str))
        return self._error_at(self._lines[location], f"{keys}: {message}")

    @contextmanager
    def at(self, *location: str | int) -> Iterator[None]:
        """Gives errors inside the block this location in the file."""
        try:
            yield
        except InputError as error:
            keys = error.keys if isinstance(error, _AtKeyError) else ()
            raise self.error((*location, *keys), str(error)) from None

    def _error_at(self, line: int, message: str) -> InputError:
        return InputError(f"{self.path}, line {line + 1}: {message}")

    def _syntax_error(self, error: yaml.YAMLError) -> InputError:
        if isinstance(error, yaml.MarkedYAMLError) and error.problem_mark is not None:
            cause = " ".join(filter(None, [error.context, error.problem]))
            return self._error_at(error.problem_mark.line, f"this is not valid YAML: {cause}")
        return InputError(f"{self.path} is not valid YAML: {str(error).splitlines()[0]}")

    def _refuse_runaways(self, text: str) -> None:
        """Counts values as aliases will expand them, before anything is built."""
        sizes: dict[str | None, int] = {}  # by anchor
        unclosed: list[tuple[str | None, int]] = []  # each anchor, and the values before it
        values = 0
        for event in yaml.parse(text, yaml.SafeLoader):
            if isinstance(event, yaml.CollectionStartEvent):
                unclosed.append((event.anchor, values))
            elif isinstance(event, yaml.CollectionEndEvent):
                anchor, before = unclosed.pop()
                sizes[anchor] = values - before
            values += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
            line = event.start_mark.line if event.start_mark else 0
            self._refuse_depth(len(unclosed), line)
            if values > _MAX_VALUES:
                raise self._error_at(line, f"the config expands to over {_MAX_VALUES:,} values")

    def _refuse_depth(self, depth: int, line: int) -> None:
        if depth > _MAX_DEPTH:
            raise self._error_at(line, f"the config is nested more than {_MAX_DEPTH} levels deep")

    def _plain(self, node: yaml.Node, location: Location) -> Any:
        self._refuse_depth(len(location), node.start_mark.line)
        self._lines.setdefault(location, node.start_mark.line)
        if isinstance(node, yaml.SequenceNode):
            return [self._plain(item, (*location, index)) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, location)
        if node.tag.endswith(":null"):
            return None
        # YAML's escapes can spell what no file, store or terminal takes.
        if re.search(r"[\0\ud800-\udfff]", node.value):
            raise self._error_at(node.start_mark.line, "this text has an invalid character")
        return Quoted(node.value) if getattr(node, "style", None) else node.value

    def _mapping(self, node: yaml.MappingNode, location: Location) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise self._error_at(key.start_mark.line, "a key must be a word")
            if key.value in mapping:
                raise self._error_at(key.start_mark.line, f"the key '{key.value}' is given twice")
            self._lines[(*location, key.value)] = key.start_mark.line
            mapping[key.value] = self._plain(value, (*location, key.value))
        merged = mapping.pop("<<") if isinstance(mapping.get("<<"), dict) else {}
        return merged | mapping


class PythonDocument(Document):
    """A config from Python. Its numbers become text, so that both kinds are read alike."""

    def __init__(self, data: Mapping[str, Any]) -> None:
        self.path = Path("study")
        self.data = self._as_written(data, ())

    def error(self, location: Location, message: str) -> InputError:
        place = "".join(f"[{part!r}]" for part in location)
        return InputError(f"config{place}: {message}")

    def _as_written(self, value: Any, location: Location) -> Any:
        if len(location) > _MAX_DEPTH:
            raise self.error(location[:2], f"it is nested more than {_MAX_DEPTH} levels deep")
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if isinstance(value, Mapping):
            return {
                str(key): self._as_written(item, (*location, key)) for key, item in value.items()
            }
        if isinstance(value, list | tuple | range):
            return [self._as_written(item, (*location, index)) for index, item in enumerate(value)]
        if isinstance(value, str | PathLike):
            return Quoted(fspath(value))
        if isinstance(value, int):
            return str(value).lower()  # True is an int too
        if isinstance(value, float):
            return f"{Decimal(repr(value)):f}"
        if value is None or callable(value) or isinstance(value, Instance):
            return value
        raise self.error(location, f"a config cannot hold a {type(value).__name__}")
