# What made store.sqlite. The store must keep opening as it is: never write it anew.
name: format-1
instances: [ta001, ta011, gk5x5]
methods: [neh, ig, {python: own.py, label: =own}]
iterations: 20
replicates: 2
seed: 1
