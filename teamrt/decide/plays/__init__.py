"""Plays: several robots carry out one list of steps.

`steps` is what a play is written with, `run` one robot's copy of a play under way, and `director`
what starts, joins and ends them.
"""
