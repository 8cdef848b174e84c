"""Evaluators give searches the costs of sequences, insertions and moves.

They form a ladder. Each rung asks more of the shop, and makes the same operations faster:

1. The cost of a sequence. `defaults.py` builds every other operation on it.
2. A forward recurrence. `prefixes.py` reuses the work on a common prefix, and puts a position in
   each vector lane. `population.py` and `sampled_moves.py` put a whole sequence in each.
3. A reversible recurrence. For the makespan, `makespan.py` inserts a job by heads and tails, and
   `batched_insertion.py` does so for a job in each lane.

`interface.py` lists the operations, and `choose.py` picks the rung from the shop's traits.
"""
