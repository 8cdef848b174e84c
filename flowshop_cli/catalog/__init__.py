"""Named instances, generators and best-known values."""
