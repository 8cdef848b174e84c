"""Seeds that follow from other seeds."""

import hashlib


def derive_seed(*parts: object) -> int:
    """Returns a seed under 2**31 that depends on the parts alone, and fits any solver's `int`."""
    digest = hashlib.sha256("/".join(map(str, parts)).encode()).digest()
    return int.from_bytes(digest[:4], "big") >> 1
