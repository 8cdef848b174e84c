"""Branch and cut, with which `auto` solves the no-wait makespan as a travelling salesman tour."""
