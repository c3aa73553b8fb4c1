"""The questions about the game that many skills ask."""
