# Gupta and Kumar (2016), Tables 9 and 11. First run: flowshop instances download orlib
instances: [gk5x5, carlier, rec01-rec05]
methods:
  - topsis
  - {method: topsis, label: decreasing, params: {weights: decreasing}}
  - {method: topsis, label: increasing, params: {weights: increasing}}
  - {method: topsis, label: high-load, params: {weights: high-load}}
  - {method: topsis, label: low-load, params: {weights: low-load}}
  - {method: topsis, label: equal, params: {weights: equal}}
  - palmer
  - gupta
  - cds
  - ra
  - neh
