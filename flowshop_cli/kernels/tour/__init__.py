"""The shortest tour through all places: its linear relaxation, and the cuts that tighten it."""
