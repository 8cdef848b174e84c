"""Layouts that state their size: those of benchmarks, courses and repositories."""
