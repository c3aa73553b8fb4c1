"""Studies of the goalkeeper."""
