"""Guides, which rank a beam's nodes.

A guide belongs to one of the trees in `kernels/tree/`, and gives it a row of numbers for each
level. The tree's module says what those numbers mean.

The guides in `fixed.py` follow a formula. The others have named parameters, which `tuned.py` tunes
on the instance. The constants in their formulas only set where the tuning starts and how far it
steps: they are scaled so that 0 is a fair value for a parameter, and a step of 1 a marked change.
"""
