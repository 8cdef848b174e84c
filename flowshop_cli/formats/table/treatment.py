"""The roles that a user has given to rows and columns, and how to ask for one."""

from collections.abc import Mapping

from flowshop_cli.formats.options import Role, place_key
from flowshop_cli.formats.questions import Answer, Doubt
from flowshop_cli.model.errors import InputError
from flowshop_cli.system import system


class Treatment:
    def __init__(self, roles: Mapping[str, Role]) -> None:
        self._roles, self._used = roles, set[str]()

    def __bool__(self) -> bool:
        return bool(self._roles)

    @property
    def ignores_any(self) -> bool:
        return "ignore" in self._roles.values()

    def role(self, *keys: str) -> Role | None:
        """By the first key that has one: a place such as `row3`, or a title."""
        for key in map(place_key, keys if self._roles else ()):
            if key in self._roles:
                self._used.add(key)
                return self._roles[key]
        return None

    def add(self, key: str, role: Role) -> None:
        self._roles = {**self._roles, place_key(key): role}
        self._used.add(place_key(key))

    def check_all_used(self, source: str) -> None:
        for key in self._roles.keys() - self._used:
            raise InputError(
                f"{source} has no row or column '{key}' to treat as {self._roles[key]}. Name it by"
                " its title, or like row3 or column2."
            )


def advice(key: str, *roles: Role) -> str:
    """Options to paste."""
    return " or ".join(f"--treat {system.quote(f'{key}={role}')}" for role in roles)


def treated(key: str, role: Role) -> Answer:
    return {"treat": {key: role}}


def guessed(what: str, key: str, *roles: Role, likely: bool = False) -> Doubt:
    """The last role is the one that was taken. `likely` is whether the first is more so."""
    text = f"{what} Say which with {advice(key, *roles)}."
    return Doubt(text, treated(key, roles[0]) if likely else None)
