"""Trying every sequence of a dozen jobs or so that may beat the best, for any objective.

The lanes hold 16 prefixes, which are sequences of the same few jobs, and share one depth-first
search over the other jobs. It goes back when no lane can win. Even where the bounds are of no use,
the lanes make 12 jobs a matter of seconds.

`memory.py` has the arrays, `search.py` the search, and `bounds.py` what prunes it.
"""
