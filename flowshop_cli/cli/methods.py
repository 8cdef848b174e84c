"""`flowshop methods`."""

from typing import Annotated

from typer import Argument

from flowshop_cli.cli.options import DEFAULT_OBJECTIVE
from flowshop_cli.cli.output import out, say, say_beside, show_facts
from flowshop_cli.methods.registry import ANY_PROBLEM, Method, all_methods, method_named
from flowshop_cli.model.shop import all_shops

_WIDEST_PROSE = 100


def methods(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="One method, in full.")] = None,
) -> None:
    """List the methods and the shops, or describe a method with its parameters.

    Example: flowshop methods ig
    """
    if name is None:
        _list_all()
    else:
        _describe(method_named(name))


def _list_all() -> None:
    width = max(map(len, all_methods())) + 4
    # The default method and the largest group come first.
    by_problem: dict[str, list[Method]] = {"any problem": [], DEFAULT_OBJECTIVE: []}
    for method in all_methods().values():
        by_problem.setdefault(method.made_for, []).append(method)
    for problem, members in by_problem.items():
        rules = [method for method in members if not method.search]
        searches = [method for method in members if method.search]
        _list_group(f"Rules made for {problem}", rules, width)
        _list_group(f"Searches made for {problem}", searches, width)
    say("Each takes any shop and objective, unless it says otherwise.", "dim")
    say("Shops, for --shop", "bold")
    for shop in all_shops().values():
        say_beside(f"  {shop.name}".ljust(width), shop.summary)
    say("`flowshop methods NAME` gives the source and the parameters.", "dim")


def _list_group(title: str, group: list[Method], width: int) -> None:
    if group:
        say(title, "bold")
    for method in group:
        say_beside(f"  {method.name}".ljust(width), method.summary)
        if method.takes != ANY_PROBLEM:
            say_beside(" " * width, f"It takes {method.takes}.", "dim")


def _describe(method: Method) -> None:
    say(f"{method.name} ({method.citation})", "bold")
    for paragraph in method.description.split("\n\n"):
        out.print(" ".join(paragraph.split()), end="\n\n", width=min(out.width, _WIDEST_PROSE))
    facts = [("For", str(method.takes))]
    if method.search:
        facts.append(("Budget", f"{method.budget}, unless you give one"))
    for parameter in method.parameters.values():
        facts += [
            (f"--param {parameter.name}=", parameter.about.help),
            ("", f"{parameter.accepts}; {parameter.default} by default"),
        ]
    show_facts(facts)
