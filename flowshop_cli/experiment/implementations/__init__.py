"""Where an algorithm's code is: in this package, in a user's Python function or in a command.

All three are found without running any of the user's code, and travel to a worker by pickle. That
may be on another system or Python, so they hold paths as text. They have these members in common:

- `name` is what the store knows the method by, and `title` what its label starts with.
- `code_under(budget)` returns a digest that changes when what would run does.
- `takes_start` says whether it can begin from a given sequence.
- `process_key` is equal for those that may take turns in one process.
- `loaded(budget, facts)` is the context of one run in a worker. It gives the `Method` to call, and
  adds to `facts` what else decided the run. It fails rather than run code of another digest.
"""

from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from flowshop_cli.experiment.implementations.built_in import BuiltIn
    from flowshop_cli.experiment.implementations.command import Command
    from flowshop_cli.experiment.implementations.function import PythonFunction

Implementation: TypeAlias = "BuiltIn | PythonFunction | Command"
