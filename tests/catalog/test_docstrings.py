import inspect

import pytest

import flowshop_cli as fs
from flowshop_cli.formats.options import Settings


@pytest.mark.parametrize("function", [fs.load, fs.load_all, fs.generate, fs.best_known])
def test_help_explains_every_parameter_and_the_result(function):
    names = list(inspect.signature(function).parameters)
    if "settings" in names:
        names.remove("settings")
        names += Settings.__annotations__
    text = inspect.getdoc(function)
    assert [name for name in names if f"\n    {name}: " not in text] == []
    assert "\nReturns:\n" in text


def test_help_explains_every_field_of_a_best_known_value():
    assert all(f"{name}: " in inspect.getdoc(fs.BestKnown) for name in fs.BestKnown._fields)
