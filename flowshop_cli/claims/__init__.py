"""Tables of results, from our own runs.csv to what is pasted from a paper, and their audit."""
