# Each paper's own method on all of Taillard's instances, beside NEH: about 4 CPU-minutes.
# sh and hga need due dates to start from. Those change no makespan, so the bounds still apply.
instances:
  - {source: taillard, due_dates: true, seed: 1}
methods: [gupta-chauhan, topsis, slope, rkga-topsis, sh, hga, neh]
iterations: 1000
seed: 1
