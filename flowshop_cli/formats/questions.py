"""What a file leaves open. All of it is asked at once, with the options that would settle it.

A reader stops at its first question. So it is run again with the likeliest answer, until it ends.
"""

from collections.abc import Callable, Iterator
from typing import Any, Self

from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.system import system

Answer = dict[str, Any]  # some of the reading options

_MOST_QUESTIONS = 60


class Question(InputError):
    def __init__(self, message: str, likeliest: Answer | None = None) -> None:
        super().__init__(message)
        self.likeliest = likeliest or {}


class Doubt(str):
    """A warning about a guess. With a `better` answer, a refusal asks about it too."""

    better: Answer

    def __new__(cls, text: str, better: Answer | None = None) -> Self:
        doubt = super().__new__(cls, text)
        doubt.better = better or {}
        return doubt


class OpenQuestions(InputError):
    """Its message ends with the options, for which the command line puts the whole command."""

    def __init__(self, questions: str, options: str = "") -> None:
        super().__init__(f"{questions}\n{options}".rstrip())
        self.questions, self.options = questions, options


def asking_once(
    read: Callable[[ReadOptions], list[Reading]], source: str, options: ReadOptions
) -> list[Reading]:
    asked, answers = list[str](), list[Answer]()
    while True:
        try:
            readings = read(options)
            if not asked:
                return readings
            doubts = (one for reading in readings for one in reading.doubts)
            likely = next((one for one in doubts if isinstance(one, Doubt) and one.better), None)
            if likely is None or options.answered(likely.better) == options:
                raise _refusal(source, asked, answers, readings[0].instance)
            raise Question(likely, likely.better)
        except Question as question:
            asked += [str(question)] * (str(question) not in asked)
            answered = options.answered(question.likeliest)
            if answered == options or len(answers) == _MOST_QUESTIONS:
                raise InputError("\n".join(asked)) from None
            options, answers = answered, [*answers, question.likeliest]
        except OpenQuestions:
            raise
        except InputError as error:
            if not asked:
                raise
            raise InputError("\n".join([*asked, f"With {_pasted(answers)}: {error}"])) from None


def _refusal(
    source: str, asked: list[str], answers: list[Answer], instance: Instance
) -> OpenQuestions:
    listed = [f"{at}. {one}" for at, one in enumerate(asked, 1)] if len(asked) > 1 else asked
    count = [f"{source} leaves {len(asked)} questions open."] * (len(asked) > 1)
    first = "to each" if len(asked) > 1 else "here"
    outcome = f"The first answer {first} gives {instance.summary}. If that is right, use:"
    return OpenQuestions("\n".join([*count, *listed, outcome]), _pasted(answers))


def _pasted(answers: list[Answer]) -> str:
    return " ".join(system.quote(word) for answer in answers for word in _words(answer))


def _words(answer: Answer) -> Iterator[str]:
    for name, value in answer.items():
        flag = f"--{name.replace('_', '-')}"
        if value is True:
            yield flag
        elif isinstance(value, dict):
            yield from (word for pair in value.items() for word in (flag, "=".join(pair)))
        else:
            for one in value if isinstance(value, tuple) else [value]:
                yield from (flag, str(one))
