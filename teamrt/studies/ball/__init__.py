"""Studies of tracking, catching and dribbling the ball."""
