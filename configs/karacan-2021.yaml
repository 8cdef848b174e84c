# Karacan et al. (2021), Tables 9 and 10. First run: flowshop instances download orlib
instances: [carlier, rec01-rec23, ta001-ta030]
methods: [neh, mod, palmer, gupta, cds, ra, topsis, rkga-topsis]
iterations: 1000
seed: 1
