# The rules, NEH and a short iterated greedy on Taillard's 120 instances.
# The budgets are in iterations, so the tables are the same on every machine.
name: taillard
instances: [taillard]
methods:
  - palmer
  - gupta
  - cds
  - ra
  - hundal
  - harmonic
  - mod
  - gupta-chauhan
  - slope
  - topsis
  - {method: rkga-topsis, iterations: 100}  # the least that its paper runs
  - neh
  - neh-ff
  - ig
iterations: 500
seed: 1
