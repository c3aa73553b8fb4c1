"""The simulator: physics, sensors, referee, drills and sparring opponents."""
