"""Tracks the ball through one camera's sightings, and fuses the team's views of it."""
