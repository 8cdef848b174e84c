"""Tables as people make them. A file goes through these steps, and `interpret.py` leads from 2 on.

1. A file's cells become a `Grid` (`grid.py`), by `delimited.py`, `data_frame.py` or `../workbook/`.
2. `framing.py` and `titles.py` find the table among captions and notes, and its row of titles.
   `side_tables.py` joins more data of its jobs that stands beside or below it.
3. Rows of pairs such as `0 5 1 9` lose their machine numbers, and `operations.py` pivots a list
   that has a row for each operation. For any other table, `names.py` finds the column of names,
   and `orientation.py` turns it so that its rows are jobs.
4. `jobs.py` builds the instance. `fields.py` gives each column its role, `totals.py` checks the
   totals, and `values.py` makes the cells exact numbers, with `units.py` and `dated.py`.
5. `plausibility.py` warns or asks where `patterns.py` finds numbers that are unlike times.

A step that has to guess adds a doubt, which becomes a warning. One that cannot decide raises a
`Question`. `../questions.py` then reads on with the likeliest answer, so that the user gets all the
questions at once. What the user has said with `--treat` (`treatment.py`) comes before any guess.
`changeovers.py` adds setups from another table to an instance of any layout.
"""
