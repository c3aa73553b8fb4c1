"""Recordings: writing them, reading them, running them again, and fitting figures to them."""
