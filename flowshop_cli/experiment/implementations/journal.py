"""What a user's method did, in a file, so that the processes that it forks can add to it."""

import json
import os
import tempfile

from flowshop_cli.temporary import writing_temporary_files


class Journal:
    """Entries by topic and key. The latest value of each counts."""

    def __init__(self) -> None:
        with writing_temporary_files():
            descriptor, path = tempfile.mkstemp()
        self._reader, self._path = os.fdopen(descriptor, "rb"), path
        self._topics: dict[str, dict[str, str]] = {}

    def write(self, topic: str, key: str, value: str = "") -> None:
        if self._topics.setdefault(topic, {}).get(key) != value:
            self._topics[topic][key] = value
            with writing_temporary_files(), open(self._path, "ab") as file:  # noqa: PTH123
                file.write(json.dumps([topic, key, value]).encode() + b"\n")

    def read(self, topic: str) -> dict[str, str]:
        for line in self._reader.readlines():
            found, key, value = json.loads(line)
            self._topics.setdefault(found, {})[key] = value
        return dict(sorted(self._topics.get(topic, {}).items()))
