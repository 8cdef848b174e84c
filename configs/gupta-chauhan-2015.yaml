# Gupta and Chauhan (2015), Tables 1 to 5, with gaps to the upper bounds that the paper used.
instances: [taillard]
methods: [gupta-chauhan, palmer, cds, ra]
bounds: gupta-chauhan-2015-bounds.csv
