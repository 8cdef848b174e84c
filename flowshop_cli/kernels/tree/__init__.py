"""Tree searches: a node fixes some jobs, and all of its children are bounded at once on lanes.

The searches are `beam.py`, `bnb.py` and `exhaustive.py`. The beam reaches a tree through
`interface.py`, which `two_ended.py`, `forward.py`, `lags.py` and `priced.py` implement.
"""
