"""The roles that a user has given to rows and columns, and how to ask for one."""

from collections.abc import Mapping

from flowshop_cli.formats.options import Role, place_key
from flowshop_cli.formats.questions import Answer
from flowshop_cli.model.errors import InputError
from flowshop_cli.system import system


class Treatment:
    """The user's `--treat` options. It remembers which of them have found their place."""

    def __init__(self, roles: Mapping[str, Role]) -> None:
        self._roles = roles
        self._used: set[str] = set()

    def __bool__(self) -> bool:
        return bool(self._roles)

    @property
    def ignores_any(self) -> bool:
        return "ignore" in self._roles.values()

    def role(self, *keys: str) -> Role | None:
        """Returns the role of the first key that has one. A key is a title, or like `row3`."""
        for key in map(place_key, keys if self._roles else ()):
            if key in self._roles:
                self._used.add(key)
                return self._roles[key]
        return None

    def adding(self, roles: Mapping[str, Role]) -> "Treatment":
        treatment = Treatment({**self._roles, **roles})
        treatment._used = self._used
        return treatment

    def check_all_used(self, source: str) -> None:
        for key in self._roles.keys() - self._used:
            raise InputError(
                f"{source} has no row or column '{key}' to treat as {self._roles[key]}. Name it by"
                " its title, or like row3 or column2."
            )


def advice(key: str, *roles: str) -> str:
    """Returns the options that give a row or a column each of these roles."""
    return " or ".join(f"--treat {system.quote(f'{key}={role}')}" for role in roles)


def treated(key: str, role: Role) -> Answer:
    return {"treat": {key: role}}
