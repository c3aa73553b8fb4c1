"""A team's own microcontroller, on a serial line."""
