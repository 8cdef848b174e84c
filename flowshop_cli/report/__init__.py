"""Runs into tables. A table is built once and rendered many ways."""
