"""Tables in LaTeX, as a whole `document` or as `fragments` for a paper.

Both set their rows with `tabular`, and escape with `text`. They differ in who breaks lines and
pages: TeX in the document, and we in the fragments, because a float cannot break.
"""
