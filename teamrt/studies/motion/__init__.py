"""Studies of driving."""
