# Dhingra and Chandna (2009) in full: about 720 CPU-hours. The -scaled config takes minutes.
# The paper's setups and due dates are not available, so they are generated on Taillard's times.
instances:
  - {source: ta001-ta110, setups: 50, due_dates: true, seed: 1}
  - {jobs: 200, machines: 5, count: 10, setups: 50, due_dates: true, seed: 2009}  # not in his set
objective:
  - tardiness=0.33,earliness=0.33,makespan=0.33
  - tardiness=0.25,earliness=0.25,makespan=0.5
  - tardiness=0.5,earliness=0.25,makespan=0.25
  - tardiness=0.25,earliness=0.5,makespan=0.25  # the paper repeats its second set here
methods:
  - {method: hga, label: edd, params: {order: edd}}
  - {method: hga, label: ldd, params: {order: ldd}}
  - {method: hga, label: epdd, params: {order: epdd}}
  - {method: hga, label: lpdd, params: {order: lpdd}}
time_factor: 500  # n*m*0.25 s
replicates: 5
seed: 1
