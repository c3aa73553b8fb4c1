"""Studies of the team link."""
