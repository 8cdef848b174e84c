# Abdulaal and Bafail (2021), Fig. 4: the five of its ten cases whose times are available.
instances: [ab8x3, ab10x10, ta011, ab20x20, ta041]
methods: [palmer, gupta, cds, ra, hundal, harmonic, slope]
