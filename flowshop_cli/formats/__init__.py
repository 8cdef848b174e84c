"""Bytes into instances and back."""
