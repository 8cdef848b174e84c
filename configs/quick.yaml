# A first look, in seconds. The budget is in iterations, so the values are the same everywhere.
instances: [ta001-ta005, ta011-ta015, ta031-ta035, ta051-ta055]
methods: [palmer, cds, neh, {method: ig, params: {destroy: [2, 4]}}]
iterations: 200
replicates: 3
seed: 1
