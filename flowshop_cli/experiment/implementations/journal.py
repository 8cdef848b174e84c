"""What a user's method did, in a file, so that the processes that it forks can add to it."""

import json
import os
import tempfile
from collections import defaultdict
from enum import StrEnum
from pathlib import Path

from flowshop_cli.temporary import writing_temporary_files


class Topic(StrEnum):
    """What an entry of the journal is about."""

    IMPORTS = "imports"  # the key is a dependency, and the value its digest
    USES = "uses"  # the key is a built-in method
    CAUTIONS = "cautions"  # the key is a caution, and the scope the settings that led to it


class Journal:
    """Entries by topic, scope and key. The latest value of each counts."""

    def __init__(self) -> None:
        with writing_temporary_files():
            descriptor, path = tempfile.mkstemp()
        self._path = Path(path)
        self._reader = os.fdopen(descriptor, "rb")
        self._entries: dict[tuple[Topic, str], dict[str, str]] = defaultdict(dict)

    def write(self, topic: Topic, key: str, value: str = "", scope: str = "") -> None:
        entries = self._entries[topic, scope]
        if entries.get(key) != value:
            entries[key] = value
            with writing_temporary_files(), self._path.open("ab") as file:
                file.write(json.dumps([topic, scope, key, value]).encode() + b"\n")

    def read(self, topic: Topic, scope: str = "") -> dict[str, str]:
        self._catch_up()
        return dict(sorted(self._entries[topic, scope].items()))

    def _catch_up(self) -> None:
        for line in self._reader.readlines():
            topic, scope, key, value = json.loads(line)
            self._entries[Topic(topic), scope][key] = value
