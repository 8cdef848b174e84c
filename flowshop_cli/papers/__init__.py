"""Numbers that papers print, recomputed with our methods for `flowshop reproduce`.

`five/` covers five papers whose own methods we implement, and `baselines/` other authors' tables
of the usual baselines. Each is a `Reproduction`.
"""
