# The standard protocol on the 480 VRF instances: n*m/2*60 ms of CPU time, five times.
# It needs a cluster: see --dry-run. First run: flowshop instances download vrf
instances: [vrf]
methods: [neh, neh-ff, ig, beam]
time_factor: 60
replicates: 5
seed: 1
