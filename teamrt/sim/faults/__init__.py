"""What can break in a simulated robot, and how it is made to."""
