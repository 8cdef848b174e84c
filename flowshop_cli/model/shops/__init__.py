"""A file for each shop, with a subclass of `Shop` and its value `SHOP`. Nothing else lists them.

In the formulas, C(k, i) is the time at which the job in position k ends on machine i, p(k, i) is
its processing time, and s(k, i) is the setup before it. Before the first machine, C is the job's
release date, and before the first position it is 0.
"""
