"""Workbooks: their sheets as grids, and which of those are shops."""
