"""Each kind of shop's recurrence, in a module with the name that it has in `model/shops/`.

`evaluators/recurrence.py` has the notation, and `evaluators/choose.py` says what a module defines.
"""
