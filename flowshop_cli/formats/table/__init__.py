"""Tables as people make them: CSV, workbooks, DataFrames and bare rows of text."""
