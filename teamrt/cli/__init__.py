"""The command line: the only place that joins runtime, roles, coach and drivers."""
