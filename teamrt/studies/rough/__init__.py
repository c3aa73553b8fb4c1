"""Studies of the team under lasting errors; run them with `--conditions rough`."""
