# A Python function and a command beside two baselines: about half a CPU-minute.
instances: [ta001-ta005, ta011-ta015, ta031-ta035]
methods:
  - neh
  - ig
  - {python: "examples/annealing.py:solve", params: {heat: [0.02, 0.1]}}
  - {command: [python3, examples/swaps.py, "{instance}", "{seed}", "{seconds}"]}
time_factor: 2
replicates: 2
seed: 1
