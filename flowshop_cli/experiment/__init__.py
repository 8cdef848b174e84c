"""Experiments: a config, the runs that it asks for, and carrying them out.

A method takes three forms on its way from a config to a run:

1. A `MethodEntry` (config.py) is what the config says, perhaps with lists of values.
2. An `Algorithm` (design.py) is one combination of those values, and one column of the tables.
3. A `Method` (methods/registry.py) is the function that a worker calls for it.
"""
