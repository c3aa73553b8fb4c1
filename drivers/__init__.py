"""Wheels, kickers and vision, real and simulated."""
