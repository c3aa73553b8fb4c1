"""The referee's commands, the game state, and what the rules allow right now."""
