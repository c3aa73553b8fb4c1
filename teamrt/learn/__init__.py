"""What a robot learns in play about its camera, its delay, its kicker and the carpet."""
