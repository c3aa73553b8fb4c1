"""How the ball rolls, flies and can be reached."""
