# The standard protocol on Carlier's, Heller's and Reeves's instances: n*m/2*60 ms of CPU time, five times.
# First run: flowshop instances download orlib
instances: [orlib]
methods: [neh, neh-ff, ig, beam]
time_factor: 60
replicates: 5
seed: 1
