"""The methods, their registry, and running one."""
