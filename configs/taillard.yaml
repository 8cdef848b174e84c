# The rules, NEH and a short iterated greedy on Taillard's 120 instances.
# The budget is in iterations, so the tables are the same on every machine.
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
  - neh
  - neh-ff
  - ig
iterations: 500
seed: 1
