"""The simulated bodies, with their motors and sensors."""
