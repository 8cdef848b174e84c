"""The keys of an experiment's config, and their types."""

from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self, TypeVar, cast

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from flowshop_cli.catalog.extras import Extras
from flowshop_cli.catalog.generator import mixed_seed
from flowshop_cli.experiment.document import Document
from flowshop_cli.formats.files import exists
from flowshop_cli.formats.options import Settings
from flowshop_cli.model.budget import Budget, parse_duration
from flowshop_cli.model.errors import InputError, did_you_mean, unknown
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.shop import CLASSIC
from flowshop_cli.system import system

Item = TypeVar("Item")

_FOR_TUNING = "trials", "test_instances"
_PACKAGE = Path(__file__).parent
# The wheel carries a copy of the repository's configs.
SHIPPED_CONFIGS = next(
    (path for path in (_PACKAGE / "configs", _PACKAGE.parents[1] / "configs") if path.is_dir()),
    _PACKAGE,
)

OneOrMore = BeforeValidator(lambda value: value if isinstance(value, list | None) else [value])
Several = Annotated[list[Item], OneOrMore, Field(min_length=1)]
Seconds = Annotated[float, BeforeValidator(lambda text: parse_duration(str(text))), Field(gt=0)]


def _words(command: object) -> object:
    if isinstance(command, str):
        return system.split_command(command)
    if not isinstance(command, list):
        return command
    # Without quotes, YAML takes {seed} for a mapping.
    return [
        f"{{{next(iter(word))}}}" if isinstance(word, dict) and [*word.values()] == [None] else word
        for word in command
    ]


class UnknownKeyError(InputError):
    def __init__(self, key: str, choices: list[str]) -> None:
        super().__init__(str(unknown("key", key, choices)))
        self.key = key


class Section(BaseModel):
    """Keys in any letter case. A bare word stands for the key named by `shorthand`."""

    model_config = ConfigDict(frozen=True, arbitrary_types_allowed=True)
    shorthand: ClassVar[str | None] = None

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if callable(data):
            return {"python": data}
        if isinstance(data, str | Instance) and cls.shorthand:
            return {cls.shorthand: data}
        if not isinstance(data, dict):
            raise InputError(f"expected keys with values, such as {', '.join(cls.model_fields)}")
        fields: dict[str, Any] = {}
        for key, value in data.items():
            field = key.lower().replace("-", "_")
            if field in _FOR_TUNING and field not in cls.model_fields:
                raise InputError(f"the key '{key}' is for `flowshop tune`")
            if field not in cls.model_fields:
                raise UnknownKeyError(key, list(cls.model_fields))
            if field in fields:
                raise InputError(f"the key '{field}' is given twice")
            fields[field] = value
        return fields


class Budgeted(Section):
    time_limit: Several[Seconds] | None = None
    time_factor: Several[Annotated[float, Field(gt=0, allow_inf_nan=False)]] | None = None
    iterations: Several[Annotated[int, Field(ge=0)]] | None = None
    timeout: Seconds | None = None

    def budgets(self) -> list[Budget]:
        """None, if none is given."""
        limits: Any = (
            one or [None] for one in (self.time_limit, self.time_factor, self.iterations)
        )
        return list(dict.fromkeys(filter(None, (Budget(*one) for one in product(*limits)))))


class MethodEntry(Budgeted):
    shorthand = "method"

    method: str | None = None
    python: Any = None  # FILE:FUNCTION, or from Python a function
    command: Annotated[list[str], BeforeValidator(_words), Field(min_length=1)] | None = None
    published: str | None = None
    start: Several[str] | None = None
    latex: Annotated[str, Field(min_length=1)] | None = None
    depends_on: Annotated[list[str], OneOrMore] = []
    deterministic: bool = False
    label: Annotated[str, Field(min_length=1)] | None = None
    params: dict[str, Any] = {}


class InstanceEntry(Section):
    shorthand = "source"

    source: Any = None  # text, or from Python an Instance
    pick: str | None = None
    rows: str | None = None
    treat: dict[str, str] = {}
    allow_blanks: bool = False
    decimal: str | None = None
    round: int | None = None
    encoding: str | None = None
    range: str | None = None
    setups_from: Annotated[list[str], OneOrMore] = []
    diagonal: str | None = None
    start_date: str | None = None
    time_unit: str | None = None
    working_hours: str | None = None
    date_order: str | None = None
    jobs: Several[int] | None = None
    machines: Several[int] | None = None
    count: Annotated[int, Field(ge=1, le=100_000)] = 1
    seed: int = 1
    setups: int | None = None
    due_dates: bool = False
    tardiness_factor: float | None = None
    due_range: float | None = None
    missing: int | None = None
    correlated: str | None = None
    alpha: float | None = None

    # Sizes from a list draw from seeds of their own. A single size keeps the entry's.
    _lists_sizes: bool = False

    @model_validator(mode="wrap")
    @classmethod
    def _note_lists(cls, data: Any, validate: Callable[[Any], Self]) -> Self:
        entry, given = validate(data), data.items() if isinstance(data, dict) else ()
        entry._lists_sizes = any(
            key.lower() in ("jobs", "machines") and isinstance(one, list) for key, one in given
        )
        return entry

    def sizes(self) -> list[tuple[int, int, int]]:
        """Jobs, machines and the seed of each."""
        return [
            (
                *size,
                mixed_seed(self.seed, *size) if self._lists_sizes else self.seed,
            )
            for size in product(self.jobs or [], self.machines or [])
        ]

    def is_source(self) -> bool:
        """And not a request to generate."""
        unset = self.jobs, self.machines, self.correlated, self.alpha
        return self.source is not None and self.count == 1 and all(one is None for one in unset)

    def extras(self) -> Extras:
        return Extras(*(getattr(self, name) for name in Extras._fields))

    def reading(self) -> Settings:
        return cast(Settings, self.model_dump(include=set(Settings.__annotations__)))


class Config(Budgeted):
    name: Annotated[str, Field(min_length=1)] | None = None
    instances: Annotated[list[InstanceEntry], OneOrMore, Field(min_length=1)]
    methods: Annotated[list[MethodEntry], OneOrMore, Field(min_length=1)]
    objective: Annotated[list[str], OneOrMore, Field(min_length=1)] = ["makespan"]
    shop: Annotated[list[str], OneOrMore, Field(min_length=1)] = [CLASSIC]
    replicates: Annotated[int, Field(ge=1, le=1_000_000)] = 1
    seed: Annotated[int, Field(ge=0)] = 0
    bounds: str | None = None

    @classmethod
    def of(cls, document: Document) -> Self:
        try:
            return cls.model_validate(document.data)
        except ValidationError as invalid:
            problem = invalid.errors()[0]
        location, cause = problem["loc"], problem.get("ctx", {}).get("error")
        if isinstance(cause, UnknownKeyError):
            location = (*location, cause.key)
        if problem["type"] == "missing":
            raise document.error(location, f"the key '{location[-1]}' is missing")
        found = f", not '{problem['input']}'" if isinstance(problem["input"], str) else ""
        message = problem["msg"].removeprefix("Input ")
        raise document.error(location, str(cause or message[0].lower() + message[1:] + found))


def find_config(path: Path) -> Path:
    """A config file, or else the shipped config of that name."""
    shipped = {config.stem: config for config in SHIPPED_CONFIGS.glob("*.yaml")}
    if exists(path) and not path.is_dir():
        return path
    if str(path) in shipped:
        return shipped[str(path)]
    hint = did_you_mean(path.stem, shipped)
    raise InputError(
        f"there is no config file {path}.{hint} These are built in and run by name:"
        f" {', '.join(sorted(shipped))}."
    )
