"""The errors that reach users as a message, without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches


class FlowshopError(Exception):
    """Work that could not be done, or a check that failed."""

    exit_code = 1


class InputError(FlowshopError, ValueError):
    """A file, name, option or value that the user has to change."""

    exit_code = 2


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """Returns a sentence to append to an error, or nothing when no choice is close."""
    spelled = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(word.lower(), spelled, n=1)
    return f" Did you mean '{spelled[nearest[0]]}'?" if nearest else ""


def unknown(what: str, word: str, choices: Iterable[str]) -> InputError:
    """Returns the error for a word that is not one of a few choices."""
    choices = list(choices)
    hint = did_you_mean(word, choices)
    return InputError(f"unknown {what} '{word}'.{hint} Choose from: {', '.join(choices)}.")
