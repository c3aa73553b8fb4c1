"""Sensors and actuators, checked against each other and against what team-mates see."""
