"""How the ball slides, rolls, flies and can be reached."""
