"""The exhaustive search, with which `auto` proves the optimum of a dozen jobs or so."""
