"""Tables of results, from our own runs.csv to what is pasted from a paper."""

from flowshop_cli.claims.read import Claim, read_claims

__all__ = ["Claim", "read_claims"]
