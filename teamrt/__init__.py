"""The runtime of a Middle Size League team: no tactics, no hardware."""
