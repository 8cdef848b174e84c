"""Methods that build one order and finish by themselves."""
