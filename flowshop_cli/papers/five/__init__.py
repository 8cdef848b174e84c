"""The five papers whose own methods we implement, and the makespans that they print."""
