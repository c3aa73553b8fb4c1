"""The floor test: finds a robot's wiring and its vision's conventions by moving it a little."""
