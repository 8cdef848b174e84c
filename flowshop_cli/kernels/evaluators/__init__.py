"""The costs of orders, insertions and moves, for any kind of evaluator."""
