"""Studies of what stops a robot."""
