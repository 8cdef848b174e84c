"""What a file leaves open. All of it is asked at once, with the options that would settle it.

A reader stops at its first question. So it is run again with the likeliest answer, until it ends.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import as_decimal
from flowshop_cli.system import system
from flowshop_cli.wording import some

Answer = dict[str, Any]  # some of the reading options
Reader = Callable[[ReadOptions], list[Reading]]

_MOST_QUESTIONS = 60
_MOST_RIVALS = 5


class Question(InputError):
    """A reader raises this where an option would let it go on.

    `rivals` are the other answers for which the file gives about as much reason as for the
    `likeliest`. A question that the data folder's files were once read without has the answer
    `when_stored`, which reads them as they were read then.
    """

    def __init__(
        self, message: str, likeliest: Answer | None = None, rivals: Sequence[Answer] = ()
    ) -> None:
        super().__init__(message)
        self.likeliest = likeliest or {}
        self.rivals = rivals
        self.when_stored: Answer | None = None


class Choice(NamedTuple):
    """One way to read a file: what it gives in words, and the options to paste for it."""

    outcome: str
    options: str


class OpenQuestions(InputError):
    """A refusal that ends with choices. The command line prints a whole command for each."""

    def __init__(self, questions: str, choices: Sequence[Choice] = ()) -> None:
        super().__init__("\n".join([questions, *(line for choice in choices for line in choice)]))
        self.questions = questions
        self.choices = choices


class _Attempt(NamedTuple):
    """The readings that a series of answers leads to."""

    readings: list[Reading]
    answers: list[Answer]
    questions: list[Question]


def read_or_ask(read: Reader, source: str, options: ReadOptions) -> list[Reading]:
    """Returns the readings if the options leave nothing open, and else raises OpenQuestions."""
    likeliest = _attempt(read, options, [])
    if not likeliest.questions:
        return likeliest.readings
    lines = list(dict.fromkeys(map(str, likeliest.questions)))
    if len(lines) > 1:
        numbered = [f"{number}. {line}" for number, line in enumerate(lines, 1)]
        lines = [f"{source} leaves {len(lines)} questions open.", *numbered]
    lines += [f"It would warn: {doubt}" for doubt in likeliest.readings[0].doubts]
    rivals = _rival_attempts(read, options, likeliest)
    if rivals:
        lines.append("The file does not show which is right. The likeliest choice comes last.")
    choices = [
        Choice(f"For {_outcome(attempt.readings)}, use:", _as_options(attempt.answers))
        for attempt in (*rivals, likeliest)
    ]
    raise OpenQuestions("\n".join(lines), choices)


def _attempt(read: Reader, options: ReadOptions, first_answers: list[Answer]) -> _Attempt:
    """Reads with the first answers, and with the likeliest answer to each further question."""
    answers = list(first_answers)
    questions: list[Question] = []
    for answer in answers:
        options = options.answered(answer)
    while True:
        try:
            return _Attempt(read(options), answers, questions)
        except Question as question:
            answer = question.likeliest
            if options.is_stored and question.when_stored:
                answer = question.when_stored
            else:
                questions.append(question)
            if options.answered(answer) == options or len(answers) == _MOST_QUESTIONS:
                raise InputError("\n".join(dict.fromkeys(map(str, questions)))) from None
            options = options.answered(answer)
            answers.append(answer)
        except InputError as error:
            if not questions:
                raise
            lines = [*map(str, questions), f"With {_as_options(answers)}: {error}"]
            raise InputError("\n".join(lines)) from None


def _rival_attempts(read: Reader, options: ReadOptions, likeliest: _Attempt) -> list[_Attempt]:
    """Returns an attempt for each rival answer that leads to another shop."""
    attempts = {_identity(likeliest): likeliest}
    rival_answers = [
        [*likeliest.answers[:index], rival]
        for index, question in enumerate(likeliest.questions)
        for rival in question.rivals
    ]
    if not rival_answers:
        return []
    rival_answers = rival_answers[:_MOST_RIVALS]
    # A question's last rival takes the file as it stands, which may be right for all of them.
    rival_answers.append([[asked.likeliest, *asked.rivals][-1] for asked in likeliest.questions])
    for answers in rival_answers:
        with suppress(InputError):
            attempt = _attempt(read, options, answers)
            attempts.setdefault(_identity(attempt), attempt)
    return list(attempts.values())[1:]


def _identity(attempt: _Attempt) -> tuple[object, ...]:
    instances = [reading.instance for reading in attempt.readings]
    return tuple((instance.fingerprint, instance.calendar) for instance in instances)


def _outcome(readings: list[Reading]) -> str:
    instance = readings[0].instance
    times = [f"{as_decimal(time, instance.scale):f}" for time in instance.times[0].tolist()]
    outcome = f"{instance.summary}, where job {instance.job_name(0)} takes {some(times)}"
    if len(readings) > 1:
        return f"{len(readings)} instances, the first with {outcome}"
    return outcome


def _as_options(answers: list[Answer]) -> str:
    return " ".join(system.quote(word) for answer in answers for word in _words(answer))


def _words(answer: Answer) -> Iterator[str]:
    for name, value in answer.items():
        flag = f"--{name.replace('_', '-')}"
        if value is True:
            yield flag
            continue
        if isinstance(value, dict):
            value = tuple(f"{title}={role}" for title, role in value.items())
        for argument in value if isinstance(value, tuple) else [value]:
            yield flag
            yield str(argument)
