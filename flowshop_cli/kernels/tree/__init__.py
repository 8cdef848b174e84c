"""Tree searches: a node fixes some jobs, and all of its children are bounded at once on lanes."""
