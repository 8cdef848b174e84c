"""The keys of an experiment's config, and their types."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    ClassVar,
    NamedTuple,
    Self,
    TypeVar,
    cast,
    get_args,
    get_origin,
    get_type_hints,
)

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    create_model,
    model_validator,
)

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

_KEYS_FOR_TUNING = "trials", "test_instances"
_PACKAGE = Path(__file__).parent
# The wheel carries a copy of the repository's configs.
SHIPPED_CONFIGS = next(
    (path for path in (_PACKAGE / "configs", _PACKAGE.parents[1] / "configs") if path.is_dir()),
    _PACKAGE,
)

# A single value stands for a list of one.
OneOrMore = BeforeValidator(lambda value: value if isinstance(value, list | None) else [value])
Several = Annotated[list[Item], OneOrMore, Field(min_length=1)]
Seconds = Annotated[float, BeforeValidator(lambda text: parse_duration(str(text))), Field(gt=0)]


class UnknownKeyError(InputError):
    """A key that its section does not have. The key is kept to find its line."""

    def __init__(self, key: str, choices: list[str]) -> None:
        super().__init__(str(unknown("key", key, choices)))
        self.key = key


class Section(BaseModel):
    """A mapping in a config, whose keys may be in any letter case and have `-` for `_`.

    A bare value in its place stands for the key that `shorthand` names.
    """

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
            if field in _KEYS_FOR_TUNING and field not in cls.model_fields:
                raise InputError(f"the key '{key}' is for `flowshop tune`")
            if field not in cls.model_fields:
                raise UnknownKeyError(key, list(cls.model_fields))
            if field in fields:
                raise InputError(f"the key '{field}' is given twice")
            fields[field] = value
        return fields


class BudgetKeys(Section):
    """The keys that limit a run. A config has them for all methods, and an entry for its own."""

    time_limit: Several[Seconds] | None = None
    time_factor: Several[Annotated[float, Field(gt=0, allow_inf_nan=False)]] | None = None
    iterations: Several[Annotated[int, Field(ge=0)]] | None = None
    timeout: Seconds | None = None

    def budgets(self) -> list[Budget]:
        """Returns a budget for each value given. Limits of two kinds are an error."""
        limits: list[Any] = [self.time_limit, self.time_factor, self.iterations]
        if not any(limits):
            return []
        combinations = product(*(values or [None] for values in limits))
        return list(dict.fromkeys(Budget(*combination) for combination in combinations))


def _command_words(command: object) -> object:
    if isinstance(command, str):
        return system.split_command(command)
    if not isinstance(command, list):
        return command
    words = []
    for word in command:
        # Without quotes, YAML takes {seed} for a mapping of seed to nothing.
        if isinstance(word, dict) and list(word.values()) == [None]:
            [placeholder] = word
            word = f"{{{placeholder}}}"
        words.append(word)
    return words


class MethodEntry(BudgetKeys):
    """One item under `methods`. Lists among its values make a grid of algorithms."""

    shorthand = "method"

    method: str | None = None
    python: Any = None  # FILE:FUNCTION, or from Python a function
    command: Annotated[list[str], BeforeValidator(_command_words), Field(min_length=1)] | None = (
        None
    )
    published: str | None = None
    start: Several[str] | None = None
    latex: Annotated[str, Field(min_length=1)] | None = None
    depends_on: Annotated[list[str], OneOrMore] = []
    deterministic: bool = False
    label: Annotated[str, Field(min_length=1)] | None = None
    params: dict[str, Any] = {}


def _as_config_key(annotation: Any) -> tuple[Any, Any]:
    """Returns the type and the default that a reading option has in a config.

    Python may give an option as a path or a date too, but a config has text for those.
    """
    kinds = {get_origin(kind) or kind for kind in get_args(annotation) or [annotation]}
    if bool in kinds:
        return bool, False
    if Mapping in kinds:
        return dict[str, str], {}
    if Sequence in kinds:
        return Annotated[list[str], OneOrMore], []
    if str in kinds:
        return str | None, None
    return annotation, None


class _SourceKey(Section):
    """The key that says where an instance comes from."""

    shorthand = "source"

    source: Any = None  # text, or from Python an Instance


if TYPE_CHECKING:
    _ReadingKeys = _SourceKey
else:
    _ReadingKeys = create_model(
        "ReadingKeys",
        __base__=_SourceKey,
        **{name: _as_config_key(kind) for name, kind in get_type_hints(Settings).items()},
    )


class SizeToGenerate(NamedTuple):
    """A size of generated instances, with the seed of the first of them."""

    jobs: int
    machines: int
    seed: int


class InstanceEntry(_ReadingKeys):
    """One item under `instances`: a source with any options of `Settings`, or sizes to generate."""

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
        entry = validate(data)
        written = data if isinstance(data, dict) else {}
        entry._lists_sizes = any(
            key.lower() in ("jobs", "machines") and isinstance(value, list)
            for key, value in written.items()
        )
        return entry

    def sizes(self) -> list[SizeToGenerate]:
        sizes = []
        for jobs, machines in product(self.jobs or [], self.machines or []):
            seed = mixed_seed(self.seed, jobs, machines) if self._lists_sizes else self.seed
            sizes.append(SizeToGenerate(jobs, machines, seed))
        return sizes

    def is_source(self) -> bool:
        """Returns whether the entry has a source, and none of the keys for generating."""
        for_generating = self.jobs, self.machines, self.correlated, self.alpha
        generates = self.count > 1 or any(value is not None for value in for_generating)
        return self.source is not None and not generates

    def extras(self) -> Extras:
        return Extras(*(getattr(self, name) for name in Extras._fields))

    def reading(self) -> Settings:
        return cast(Settings, self.model_dump(include=set(Settings.__annotations__)))


class Config(BudgetKeys):
    """The top level of an experiment's config."""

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
        """Returns the document's config, or raises an error with the line of its first mistake."""
        try:
            return cls.model_validate(document.data)
        except ValidationError as invalid:
            raise _first_mistake(invalid, document) from None


def _first_mistake(invalid: ValidationError, document: Document) -> InputError:
    mistake = invalid.errors()[0]
    location = mistake["loc"]
    if mistake["type"] == "missing":
        return document.error(location, f"the key '{location[-1]}' is missing")
    cause = mistake.get("ctx", {}).get("error")
    if isinstance(cause, UnknownKeyError):
        location = (*location, cause.key)
    if cause:
        return document.error(location, str(cause))
    message = mistake["msg"].removeprefix("Input ")
    if isinstance(mistake["input"], str):
        message += f", not '{mistake['input']}'"
    return document.error(location, message[0].lower() + message[1:])


def find_config(path: Path) -> Path:
    """Returns the config file at this path, or else the shipped config of that name."""
    if exists(path) and not path.is_dir():
        return path
    shipped = {config.stem: config for config in SHIPPED_CONFIGS.glob("*.yaml")}
    if str(path) in shipped:
        return shipped[str(path)]
    hint = did_you_mean(path.stem, shipped)
    raise InputError(
        f"there is no config file {path}.{hint} These are built in and run by name:"
        f" {', '.join(sorted(shipped))}."
    )
