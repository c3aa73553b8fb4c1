"""What the rules allow right now, and the guard that holds every command to it."""
