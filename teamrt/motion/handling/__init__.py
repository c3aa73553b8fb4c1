"""Ball handling: fetching, dribbling and aiming."""
