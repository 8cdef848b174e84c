# The standard protocol on Taillard's 120 instances: n*m/2*60 ms of CPU time, five times.
# Add your method, and see what it will take with --dry-run.
instances: [taillard]
methods: [neh, neh-ff, ig, beam]
time_factor: 60
replicates: 5
seed: 1
