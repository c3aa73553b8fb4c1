"""Studies of the push."""
