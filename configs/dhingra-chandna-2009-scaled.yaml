# Dhingra and Chandna (2009) with three instances of each size and 1/2500 of its time, and with
# ig beside it: about 7 CPU-minutes. The setups and due dates are generated on Taillard's times.
instances:
  - {source: ta001-ta003, setups: 50, due_dates: true, seed: 1}
  - {source: ta011-ta013, setups: 50, due_dates: true, seed: 1}
  - {source: ta021-ta023, setups: 50, due_dates: true, seed: 1}
  - {source: ta031-ta033, setups: 50, due_dates: true, seed: 1}
  - {source: ta041-ta043, setups: 50, due_dates: true, seed: 1}
  - {source: ta051-ta053, setups: 50, due_dates: true, seed: 1}
  - {source: ta061-ta063, setups: 50, due_dates: true, seed: 1}
  - {source: ta071-ta073, setups: 50, due_dates: true, seed: 1}
  - {source: ta081-ta083, setups: 50, due_dates: true, seed: 1}
  - {source: ta091-ta093, setups: 50, due_dates: true, seed: 1}
  - {source: ta101-ta103, setups: 50, due_dates: true, seed: 1}
  - {jobs: 200, machines: 5, count: 3, setups: 50, due_dates: true, seed: 2009}  # not in his set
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
  - ig
time_factor: 0.2
replicates: 5
seed: 1
