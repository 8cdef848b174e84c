"""Constructive heuristics, which build one sequence and finish by themselves.

In their docstrings, n is the number of jobs, m that of machines, and p(j,i) the time of job j on
machine i. The docstring of a registered function is its help in `flowshop methods`.
"""
