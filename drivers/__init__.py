"""Wheels, kickers and vision, real and simulated."""

BUILT_IN = {"simulated": "drivers.simulated:connect"}
"""The drivers that `[drivers]` knows by name. Each is imported only when it is chosen."""
