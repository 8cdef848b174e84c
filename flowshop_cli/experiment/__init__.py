"""Experiments: a config, the runs that it asks for, and carrying them out."""
