"""Whether and how fast the wheels may turn, and whether the kicker may fire."""
